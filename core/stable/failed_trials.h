// Which trials are due. One that has failed would fail again until something changes that it read.

#ifndef STEADYMATCH_CORE_STABLE_FAILED_TRIALS_H_
#define STEADYMATCH_CORE_STABLE_FAILED_TRIALS_H_

#include <cstddef>
#include <cstdint>
#include <vector>

#include "steadymatch/core/base/agenda.h"

namespace steadymatch {

// Things are numbered from 0. Each has one trial, under the same number, which reads at least it.
class FailedTrials {
 public:
  // None is due.
  explicit FailedTrials(size_t things) : due_(things), runs_(things), readers_(things) {}

  bool any_due() const { return !due_.empty(); }
  // Forgets what they read before. Valid until the next call.
  const std::vector<int32_t>& TakeDue() {
    const std::vector<int32_t>& trials = due_.TakeAll();
    for (const int32_t trial : trials) ++runs_[trial];
    return trials;
  }

  void NoteReading(int32_t trial, int32_t thing) {
    std::vector<Reader>& readers = readers_[thing];
    if (readers.size() == readers.capacity()) {
      std::erase_if(readers, [&](Reader reader) { return !IsLatest(reader); });
      readers.reserve(2 * readers.size() + 2);
    }
    readers.push_back({trial, runs_[trial]});
  }

  void NoteChange(int32_t thing) {
    due_.Add(thing);
    for (const Reader reader : readers_[thing]) {
      if (IsLatest(reader)) due_.Add(reader.trial);
    }
    readers_[thing].clear();
  }

 private:
  struct Reader {
    int32_t trial;
    uint32_t run;
  };

  bool IsLatest(Reader reader) const { return reader.run == runs_[reader.trial]; }

  Agenda due_;
  std::vector<uint32_t> runs_;                // By trial.
  std::vector<std::vector<Reader>> readers_;  // By thing.
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_STABLE_FAILED_TRIALS_H_
