// What a workbook's number format, such as `0.0%;\-0.0%;;`, does to the meaning of a number.

#ifndef STEADYMATCH_CLIENT_FORMATS_DECODE_NUMBER_FORMAT_H_
#define STEADYMATCH_CLIENT_FORMATS_DECODE_NUMBER_FORMAT_H_

#include <string>
#include <string_view>

namespace steadymatch::formats {

class NumberFormat {
 public:
  NumberFormat() = default;
  explicit NumberFormat(std::string_view code);

  // The code of a built-in format that matters here; empty for the others.
  static std::string_view BuiltIn(int id);

  // `stored` is the text of `number` in the file.
  std::string Show(const std::string& stored, double number) const;
  bool is_date() const { return is_date_; }

 private:
  size_t least_digits_ = 0;       // The format 00000 pads with zeros.
  bool is_percentage_ = false;    // 0.05 shows as 5%.
  bool appends_percent_ = false;  // 5 shows as 5%.
  bool is_date_ = false;
};

// "2030-03-04 09:12:00" for a workbook's count of days; other text as it is.
std::string DateText(std::string_view days);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DECODE_NUMBER_FORMAT_H_
