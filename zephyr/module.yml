name: dcm
build:
  cmake: zephyr
