// The whole command, from its arguments to its exit code.

#ifndef STEADYMATCH_CLIENT_CLI_RUN_H_
#define STEADYMATCH_CLIENT_CLI_RUN_H_

namespace steadymatch::cli {

// Returns 0 for success, 1 for a failure, and 2 for arguments that could not be parsed.
int Run(int argc, const char* const* argv);

}  // namespace steadymatch::cli

#endif  // STEADYMATCH_CLIENT_CLI_RUN_H_
