// The steadymatch command. docs/command.md is its manual.

#include "steadymatch/client/cli/run.h"

int main(int argc, char** argv) { return steadymatch::cli::Run(argc, argv); }
