// dcm-read LOG: reads every row of a log, and prints how many there are.

#include <cstdio>

#include "log/open/log_reader.hpp"

int main(int argc, char** argv) {
  if (argc != 2) {
    std::fputs("usage: dcm-read LOG\n", stderr);
    return 2;
  }
  dcm::tools::LogReader reader(argv[1], {});
  std::size_t rows = 0;
  for (dcm::tools::Row row; reader.next(row);) {
    ++rows;
  }
  std::printf("%zu\n", rows);
}
