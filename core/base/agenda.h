// Numbers that are due for another look, each once, in the order in which they came due.

#ifndef STEADYMATCH_CORE_BASE_AGENDA_H_
#define STEADYMATCH_CORE_BASE_AGENDA_H_

#include <cstddef>
#include <cstdint>
#include <vector>

namespace steadymatch {

class Agenda {
 public:
  // Empty, for the numbers below `bound`.
  explicit Agenda(size_t bound) : is_due_(bound) {}

  bool empty() const { return due_.empty(); }

  void Add(int32_t number) {
    if (is_due_[number]) return;
    is_due_[number] = true;
    due_.push_back(number);
  }
  void AddAll() {
    for (int32_t number = 0; number < std::ssize(is_due_); ++number) Add(number);
  }

  // Valid until the next call. Numbers may be added meanwhile.
  const std::vector<int32_t>& TakeAll() {
    for (const int32_t number : due_) is_due_[number] = false;
    taken_.swap(due_);
    due_.clear();
    return taken_;
  }

 private:
  std::vector<bool> is_due_;
  std::vector<int32_t> due_;
  std::vector<int32_t> taken_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_BASE_AGENDA_H_
