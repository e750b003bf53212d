// The least program that uses the subject. Without COST_SCALAR it is the empty one to compare with.
#ifdef COST_SCALAR
#include "subject.hpp"

int main() {
  cost::start();
  for (;;) {
    const void* volatile input = nullptr;
    cost::step(input);
    cost::attitude();
  }
}
#else
int main() {
  for (;;) {
  }
}
#endif
