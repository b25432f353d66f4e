#include "client/cli/command.h"

int main(int argc, char** argv) {
  return revisit::cli::RunCommandLine(revisit::cli::AllCommands(), argc, argv);
}
