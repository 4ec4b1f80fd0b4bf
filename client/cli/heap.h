// Sets up the C library's heap for a short process that fills much memory once.

#ifndef STEADYMATCH_CLIENT_CLI_HEAP_H_
#define STEADYMATCH_CLIENT_CLI_HEAP_H_

namespace steadymatch::cli {

// Puts the start of the heap on huge pages, where the system allows it. In a virtual machine,
// faults on small pages can take as long as all the work on a national market. Call this before any
// thread starts.
void UseHugePagesForHeap();

}  // namespace steadymatch::cli

#endif  // STEADYMATCH_CLIENT_CLI_HEAP_H_
