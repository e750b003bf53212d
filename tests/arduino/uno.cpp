// Runs a sketch on an emulated Uno with simulated sensors: uno FIRMWARE SECONDS [PART...]
// The parts are mpu6050, mpu9250, gps (which also makes the board fly), loose-wire (no power to the MPU from
// 1 s to 1.5 s), warm (another sketch has set the MPU up) and stalls (the first transfer to each chip hangs).
// With iron, the compass has a hard iron of 35, -60 and 25 µT. UNO_EEPROM may name a file that holds the
// EEPROM from run to run. With mega, the board is a Mega 2560.
// Each line that the sketch prints comes out after a tab and the truth at its start:
// time, roll, pitch and yaw in degrees, and the last pulse on pin 9 in microseconds.
#include <avr_eeprom.h>
#include <avr_ioport.h>
#include <avr_twi.h>
#include <avr_uart.h>
#include <sim_elf.h>
#include <sim_io.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <set>
#include <string>

#include "chips.hpp"

namespace {

constexpr uint32_t frequency = 16000000;
constexpr avr_io_addr_t busControl = 0xBC;  // TWCR

/// An NMEA sentence with its checksum.
std::string sentence(const std::string& body) {
  unsigned checksum = 0;
  for (const char c : body) {
    checksum ^= static_cast<unsigned char>(c);
  }
  char end[16];
  std::snprintf(end, sizeof end, "*%02X\r\n", checksum);
  return "$" + body + end;
}

class Board {
 public:
  Board(avr_t* avr, const std::set<std::string>& parts)
      : avr_(avr),
        parts_(parts),
        motion_(has("gps")),
        identity_(has("mpu9250") ? 0x71 : 0x68),
        mpu_(identity_) {
    if (has("warm")) {
      mpu_.warm();
    }
    if (has("iron")) {
      compass_.hardIron = {35, -60, 25};
    }
    uint32_t noEchoOrSleep = 0;
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &noEchoOrSleep);
    // The chip clears TWINT when a one is written to it. simavr leaves it set, which only polling notices.
    const auto clearStepEnded = [](avr_t* chip, avr_io_addr_t address, uint8_t value, void* /*self*/) {
      chip->data[address] &= ~(value & 0x80);
    };
    avr_register_io_write(avr, busControl, clearStepEnded, nullptr);
    listen<&Board::onSerial>(AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT);
    listen<&Board::onBus>(AVR_IOCTL_TWI_GETIRQ(0), TWI_IRQ_OUTPUT);
    listen<&Board::onServoPin>(AVR_IOCTL_IOPORT_GETIRQ('B'), IOPORT_IRQ_PIN1);
  }

  /// False if the firmware crashes.
  bool run(double seconds) {
    constexpr uint32_t cyclesPerCharacter = frequency / 900;  // a little under 9600 baud
    while (now() < seconds) {
      for (const auto end = avr_->cycle + cyclesPerCharacter; avr_->cycle < end;) {
        if (avr_run(avr_) != cpu_Running) {
          return false;
        }
        if (isStalled_) {
          holdBus();
        }
      }
      if (has("gps")) {
        sendGpsCharacter();
      }
    }
    return true;
  }

 private:
  bool has(const char* part) const { return parts_.count(part) != 0; }
  double now() const { return static_cast<double>(avr_->cycle) / frequency; }

  template <void (Board::*Handler)(uint32_t)>
  void listen(uint32_t peripheral, int signal) {
    const auto forward = [](avr_irq_t*, uint32_t value, void* self) {
      (static_cast<Board*>(self)->*Handler)(value);
    };
    avr_irq_register_notify(avr_io_getirq(avr_, peripheral, signal), forward, this);
  }

  void onSerial(uint32_t character) {
    if (line_.empty()) {
      const Eigen::Vector3d a = motion_.angles(now()) / degree;
      for (const double value : {now(), a.x(), a.y(), a.z(), pulse_}) {
        line_ += std::to_string(value) + ' ';
      }
      line_ += '\t';
    }
    line_ += static_cast<char>(character);
    if (character == '\n') {
      std::fputs(line_.c_str(), stdout);
      line_.clear();
    }
  }

  void onServoPin(uint32_t level) {
    pulse_ = level != 0 ? pulse_ : (now() - pulseStart_) * 1e6;
    pulseStart_ = now();
  }

  /// No step of a transfer ends, until the firmware turns the unit off.
  void holdBus() {
    constexpr uint8_t enabled = 0x04;
    constexpr uint8_t stepEndedAndItsInterrupt = 0x81;
    avr_->data[busControl] &= ~stepEndedAndItsInterrupt;
    isStalled_ = (avr_->data[busControl] & enabled) != 0;
  }

  Chip* chipAt(int address) {
    if (has("loose-wire") && now() > 1 && now() < 1.5) {
      mpu_ = Mpu(identity_);
      return nullptr;
    }
    if (address == 0x68 && (has("mpu6050") || has("mpu9250"))) {
      return &mpu_;
    }
    return address == 0x0C && has("mpu9250") && mpu_.bypassesToCompass() ? &compass_ : nullptr;
  }

  void onBus(uint32_t value) {
    avr_twi_msg_irq_t event{};
    event.u.v = value;
    const avr_twi_msg_t message = event.u.twi;
    const auto reply = [&](uint8_t kind, uint8_t data) {
      avr_raise_irq(avr_io_getirq(avr_, AVR_IOCTL_TWI_GETIRQ(0), TWI_IRQ_INPUT),
                    avr_twi_irq_msg(kind, message.addr, data));
    };
    if ((message.msg & TWI_COND_START) != 0) {
      selected_ = chipAt(message.addr >> 1);
      expectsPointer_ = true;
      isStalled_ = isStalled_ || (has("stalls") && addressed_.insert(selected_).second);
    }
    if (selected_ == nullptr) {
      return;
    }
    if ((message.msg & TWI_COND_START) != 0) {
      if ((message.addr & 1) != 0) {
        selected_->sample(motion_, now());
      }
      reply(TWI_COND_ACK, 1);
    } else if ((message.msg & TWI_COND_WRITE) != 0) {
      if (expectsPointer_) {
        selected_->pointer = message.data;
      } else {
        selected_->write(message.data);
      }
      expectsPointer_ = false;
      reply(TWI_COND_ACK, 1);
    } else if ((message.msg & TWI_COND_READ) != 0) {
      reply(TWI_COND_READ, selected_->registers[selected_->pointer++]);
    }
  }

  /// Five fixes a second, each 0.2 s old once sent, among sentences that a reader must pass over.
  void sendGpsCharacter() {
    if (outgoing_.empty() && now() >= nextFix_) {
      nextFix_ += 0.2;
      const Eigen::Vector3d v = motion_.velocity(now() - 0.125);
      char fix[96];
      std::snprintf(fix, sizeof fix, "GNRMC,120000.00,A,4807.038,N,01131.000,E,%.3f,%.2f,010120,,,A",
                    v.norm() * 3600 / 1852, std::fmod(std::atan2(v.y(), v.x()) / degree + 360, 360));
      outgoing_ = sentence(fix) + sentence("GPRMC,,V,,,,,90.0,10.0,,,,N") + sentence("GPGGA,,A,,,,,90,10,") +
                  "$GPRMC,,A,,,,,90.0,10.0,*00\r\n";
    }
    if (!outgoing_.empty()) {
      avr_raise_irq(avr_io_getirq(avr_, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_INPUT), outgoing_.front());
      outgoing_.erase(0, 1);
    }
  }

  avr_t* avr_;
  std::set<std::string> parts_;
  Motion motion_;
  uint8_t identity_;
  Mpu mpu_;
  Ak8963 compass_;
  Chip* selected_ = nullptr;
  std::set<const Chip*> addressed_;
  bool expectsPointer_ = false;
  bool isStalled_ = false;
  std::string line_;
  std::string outgoing_;
  double nextFix_ = 0.5;
  double pulseStart_ = 0;
  double pulse_ = 0;
};

using Eeprom = std::array<char, 1024>;

void exchange(avr_t* avr, uint32_t request, Eeprom& bytes) {
  avr_eeprom_desc_t whole{reinterpret_cast<uint8_t*>(bytes.data()), 0, static_cast<uint32_t>(bytes.size())};
  avr_ioctl(avr, request, &whole);
}

}  // namespace

int main(int argc, char** argv) {
  elf_firmware_t firmware{};
  if (argc < 3 || elf_read_firmware(argv[1], &firmware) != 0) {
    std::fputs("usage: uno FIRMWARE SECONDS [PART...]\n", stderr);
    return 2;
  }
  const std::set<std::string> parts(argv + 3, argv + argc);
  avr_t* avr = avr_make_mcu_by_name(parts.count("mega") != 0 ? "atmega2560" : "atmega328p");
  avr_init(avr);
  firmware.frequency = frequency;
  avr_load_firmware(avr, &firmware);
  Board board(avr, parts);
  const char* const eepromFile = std::getenv("UNO_EEPROM");
  Eeprom eeprom;
  eeprom.fill('\xFF');
  if (eepromFile != nullptr) {
    std::ifstream(eepromFile, std::ios::binary).read(eeprom.data(), eeprom.size());
    exchange(avr, AVR_IOCTL_EEPROM_SET, eeprom);
  }
  const bool ran = board.run(std::stod(argv[2]));
  if (eepromFile != nullptr) {
    exchange(avr, AVR_IOCTL_EEPROM_GET, eeprom);
    std::ofstream(eepromFile, std::ios::binary).write(eeprom.data(), eeprom.size());
  }
  return ran ? 0 : 1;
}
