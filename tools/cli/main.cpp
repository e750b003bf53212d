#include "cli/arguments.hpp"

int main(int argc, char** argv) { return dcm::tools::runCommandLine(argc, argv); }
