// jemalloc's settings for the two programs; MALLOC_CONF in the environment overrides them.
//
// A national market fills some hundred megabytes once. In a virtual machine the faults on small
// pages can take as long as the work itself, hence huge pages. The background thread gives memory
// back while a server is idle.

extern "C" {
const char* malloc_conf = "thp:always,background_thread:true";
}
