// The ways to look at a table: with its first row as a header or as data, turned on its side, or
// with its lines split at spaces. Mostly the cells leave only one.

#ifndef STEADYMATCH_CLIENT_FORMATS_DETECT_VIEWS_H_
#define STEADYMATCH_CLIENT_FORMATS_DETECT_VIEWS_H_

#include <deque>

#include "steadymatch/client/formats/decode/table.h"
#include "steadymatch/client/formats/detect/survey.h"
#include "steadymatch/client/formats/lists/reading.h"

namespace steadymatch::formats {

class Views {
 public:
  // Both arguments must outlive this object.
  Views(const Table& table, const Reading& reading);

  // At least one, and the plainest first.
  std::deque<Survey>& surveys() { return surveys_; }

 private:
  void AddSurveysOf(const Table& table);

  const Reading& reading_;
  std::deque<Table> tables_;  // Those that were made from the given one.
  std::deque<Survey> surveys_;
};

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DETECT_VIEWS_H_
