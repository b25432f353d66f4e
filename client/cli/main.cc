#include <malloc.h>

#include "client/cli/command.h"

int main(int argc, char** argv) {
  // Reuse the buffers of one batch of scans for the next, and spare their page faults.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
  return revisit::cli::RunCommandLine(revisit::cli::AllCommands(), argc, argv);
}
