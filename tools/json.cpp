#include "tools/json.hpp"

#include <nlohmann/json.hpp>

#include <cstdio>

namespace tclshim::tools {
namespace {

nlohmann::json convert(const Json& json);

nlohmann::json convert(const Json::Array& elements) {
    auto array = nlohmann::json::array();
    for (const Json& element : elements) {
        array.push_back(convert(element));
    }
    return array;
}

nlohmann::json convert(const Json::Object& members) {
    auto object = nlohmann::json::object();
    for (const auto& [key, member] : members) {
        object[key] = convert(member);
    }
    return object;
}

nlohmann::json convert(const auto& scalar) {
    return scalar;
}

nlohmann::json convert(const Json& json) {
    return std::visit([](const auto& value) { return convert(value); }, json.value);
}

} // namespace

void printJson(const Json::Object& report) {
    constexpr auto replace = nlohmann::json::error_handler_t::replace;
    std::puts(convert(report).dump(2, ' ', false, replace).c_str());
}

} // namespace tclshim::tools
