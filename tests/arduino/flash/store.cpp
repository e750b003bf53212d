// iron_store.h on a board whose EEPROM is a block of flash. The exit status says whether all is well.
#include <examples/drivers/iron_store.h>

#include <algorithm>

namespace {

struct KnowingFilter {
  using Scalar = float;
  struct Iron {
    dcm::Vector3<float> value;
  } iron;

  dcm::Status status() const { return {}; }
  Iron hardIron() const { return iron; }
  bool setHardIron(const dcm::Vector3<float>& value) {
    iron.value = value;
    return true;
  }
};

}  // namespace

int main() {
  const uint8_t versionOne[] = {0x01, 0x8c, 0x00, 0x10, 0xff, 0x64, 0x00, 0x00, 0x54};
  EEPROM.flash.assign(1000, 42);
  KnowingFilter filter;
  store::HardIron<> first;
  const bool wasEmpty = !first.load(filter);
  filter.setHardIron({35, -60, 25});
  for (int i = 0; i < 2000; ++i) {
    first.keep(filter);
  }
  const bool isStored = EEPROM.commits == 1 && std::equal(versionOne, versionOne + 9, EEPROM.flash.begin());
  const bool keptTheRest = EEPROM.flash.size() >= 1000 && EEPROM.flash[999] == 42;

  EEPROM.copy.clear();  // the power goes
  KnowingFilter next;
  const bool isRead = store::HardIron<>().load(next) && next.iron.value.y == -60;
  return wasEmpty && isStored && keptTheRest && isRead ? 0 : 1;
}
