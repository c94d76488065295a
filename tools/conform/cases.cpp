#include "tools/conform/cases.hpp"

#include "tools/conform/notation.hpp"
#include "tools/installation.hpp"
#include "tools/status.hpp"

#include <algorithm>
#include <fstream>

namespace tclshim::tools {
namespace {

using abi::Table;

void addRegistryCases(std::vector<Case>& cases) {
    for (const Table table : abi::allTables) {
        const auto magic = table == Table::utf32 ? abi::magicUtf32 : abi::magic8;
        cases.push_back(
            {Question::magic, abi::slotsOf(table).data(), "", "", formatUnit(magic, 4), "spec"});
    }
    for (const Table table : {Table::core, Table::utf32}) {
        for (const abi::Slot& slot : abi::slotsOf(table)) {
            if (slot.on8 != abi::Service::reserved) {
                cases.push_back({Question::presence, &slot, "", "", present, "spec"});
            }
        }
    }
}

/// Finds the slot that a case names: "312" is in the public table, and "utf32:5" in the utf32
/// table.
const abi::Slot* slotNamed(std::string_view name) {
    constexpr std::string_view prefix = "utf32:";
    const bool isUtf32 = name.starts_with(prefix);
    const auto slots = abi::slotsOf(isUtf32 ? Table::utf32 : Table::core);
    name.remove_prefix(isUtf32 ? prefix.size() : 0);
    const auto found = std::ranges::find_if(slots, [name](const abi::Slot& slot) {
        return slot.on8 != abi::Service::reserved && std::to_string(slot.number) == name;
    });
    return found != slots.end() ? &*found : nullptr;
}

void addCasesFrom(std::string_view name, Question question, std::vector<Case>& cases) {
    enum Column { slot, function, arguments, input, expected, from, count };
    const std::filesystem::path path = shippedFile(name);
    std::ifstream file(path);
    std::string line;
    std::getline(file, line); // The first line holds the names of the columns.
    std::size_t number = 1;
    while (std::getline(file, line)) {
        ++number;
        const auto row = split(line, '\t');
        const abi::Slot* called = row.size() == count ? slotNamed(row[slot]) : nullptr;
        if (called == nullptr) {
            throw Trouble(path.string() + ", line " + std::to_string(number) + ": not a case");
        }
        cases.push_back({question, called, row[arguments], row[input], row[expected], row[from]});
    }
    if (number == 1) {
        throw Trouble("cannot read any case from " + path.string());
    }
}

/// Rewrites each 4-byte UTF-8 character as a pair of 3-byte surrogates, as Tcl 8.6 stores it, so
/// that the answers of both hosts can be compared.
std::vector<std::uint32_t> inSurrogates(std::span<const std::uint32_t> bytes) {
    const auto isTrail = [](std::uint32_t byte) { return (byte & 0xC0) == 0x80; };
    std::vector<std::uint32_t> rewritten;
    while (!bytes.empty()) {
        std::uint32_t character = 0;
        if (bytes.size() >= 4 && (bytes[0] & 0xF8) == 0xF0 &&
            std::ranges::all_of(bytes.subspan(1, 3), isTrail)) {
            character = (bytes[0] & 7) << 18 | (bytes[1] & 0x3F) << 12 | (bytes[2] & 0x3F) << 6 |
                        (bytes[3] & 0x3F);
        }
        if (character < 0x10000 || character > 0x10FFFF) {
            rewritten.push_back(bytes[0]);
            bytes = bytes.subspan(1);
            continue;
        }
        for (const std::uint32_t surrogate :
             {0xD7C0 + (character >> 10), 0xDC00 + (character & 0x3FF)}) {
            rewritten.insert(rewritten.end(),
                             {0xED, 0x80 | (surrogate >> 6 & 0x3F), 0x80 | (surrogate & 0x3F)});
        }
        bytes = bytes.subspan(4);
    }
    return rewritten;
}

std::vector<std::string> inOneUtfForm(const std::string& answer) {
    auto words = split(answer, ' ');
    for (std::string& word : words) {
        if (word.starts_with("b:")) {
            word = format({1, inSurrogates(parseText(word).units)});
        }
    }
    return words;
}

/// Whether the case applies to one host only, as one marked "on-8.6" does. Such a case also tests
/// how that host encodes a character above U+FFFF.
bool isForOneHost(const Case& test) {
    return test.input.starts_with("on-");
}

} // namespace

std::string_view Case::group() const {
    switch (question) {
    case Question::magic:
        return "magic numbers";
    case Question::presence:
        return "slots present";
    case Question::type:
        return "value types";
    default:
        return slot->table == Table::utf32 || slot->unit == abi::Unit::utf32 ? "UTF-32 strings"
                                                                             : "legacy strings";
    }
}

std::string Case::describe() const {
    const std::string table(abi::nameOf(slot->table));
    if (question == Question::magic) {
        return "magic of the " + table + " table";
    }
    std::string call = table + " " + std::to_string(slot->number) + " " + slot->name;
    if (question == Question::presence) {
        return call;
    }
    return call + "(" + arguments + (question == Question::type ? "), the type" : ")");
}

bool Case::appliesTo(const Subject& subject) const {
    if (question == Question::magic) {
        return true;
    }
    if (isForOneHost(*this) && (input == "on-9.0") != subject.isTcl9()) {
        return false;
    }
    if (input == "surrogate" && source == "9.0" && !subject.isTcl9()) {
        return false; // In Tcl 8.6, a high and a low surrogate in a row are one character.
    }
    const abi::Service service =
        abi::serviceIn(subject.isTcl9() ? abi::Version::tcl90 : abi::Version::tcl86, *slot);
    return abi::isServed(service) || (service == abi::Service::compat16 && !subject.withShim);
}

bool Case::accepts(const std::string& actual) const {
    return expected == "-" || actual == expected ||
           (!isForOneHost(*this) && inOneUtfForm(actual) == inOneUtfForm(expected));
}

std::vector<Case> loadCases() {
    std::vector<Case> cases;
    addRegistryCases(cases);
    addCasesFrom("types.tsv", Question::type, cases);
    addCasesFrom("strings.tsv", Question::behaviour, cases);
    addCasesFrom("more-strings.tsv", Question::behaviour, cases);
    return cases;
}

} // namespace tclshim::tools
