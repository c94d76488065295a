// Output for programs. A report is built from these values, and only json.cpp compiles the library.
//
//     printJson({{"schema_version", 1}, {"functions", Json::Array{"Tcl_Alloc", "Tcl_Free"}}});
#pragma once

#include <concepts>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace tclshim::tools {

struct Json {
    using Array = std::vector<Json>;
    using Object = std::map<std::string, Json>;

    Json() = default; ///< null
    Json(bool truth) : value(truth) {}
    Json(std::integral auto number) : value(static_cast<std::int64_t>(number)) {}
    Json(const char* text) : value(std::string(text)) {}
    Json(std::string_view text) : value(std::string(text)) {}
    Json(std::string text) : value(std::move(text)) {}
    Json(const std::vector<std::string>& texts) : value(Array(texts.begin(), texts.end())) {}
    Json(Array elements) : value(std::move(elements)) {}
    Json(Object members) : value(std::move(members)) {}

    std::variant<std::nullptr_t, bool, std::int64_t, std::string, Array, Object> value;
};

/// Prints a report on standard output, with sorted keys. Bytes that are not UTF-8 become U+FFFD.
void printJson(const Json::Object& report);

} // namespace tclshim::tools
