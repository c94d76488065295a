#include "tools/diff/diff.hpp"

#include "tools/diff/comparison.hpp"
#include "tools/json.hpp"
#include "tools/terminal.hpp"

#include <cstdio>

namespace tclshim::tools {
namespace {

using nlohmann::json;

abi::Version parseVersion(const std::string& name) {
    if (const std::optional<abi::Version> version = abi::versionNamed(name)) {
        return *version;
    }
    throw Trouble("unknown Tcl version \"" + name + "\": must be 8.6, 8.7, 9.0 or 9.1");
}

const char* nameOf(Effect effect) {
    constexpr std::array names{"spelling", "compatible", "breaks"};
    return names[static_cast<std::size_t>(effect)];
}

std::string hexadecimal(std::uint32_t magic) {
    std::array<char, sizeof "0x12345678"> text{};
    std::snprintf(text.data(), text.size(), "0x%08X", magic);
    return text.data();
}

json toJson(const std::optional<abi::Declaration>& declaration) {
    if (!declaration) {
        return nullptr;
    }
    return {{"name", declaration->name},
            {"signature", std::string(declaration->result) + " " + declaration->parameters}};
}

json toJson(const std::optional<Extent>& extent) {
    if (!extent) {
        return nullptr;
    }
    return {{"offset", extent->offset}, {"size", extent->size}};
}

template <typename Item>
json toJson(const std::vector<Item>& items);

json toJson(const Detail& detail) {
    return {{"text", detail.text}, {"effect", nameOf(detail.effect)}};
}

json toJson(const SlotChange& change) {
    return {{"slot", change.number},
            {"from", toJson(change.before)},
            {"to", toJson(change.after)},
            {"effect", nameOf(change.effect)},
            {"details", toJson(change.details)}};
}

json toJson(const FieldChange& change) {
    return {{"name", change.name}, {"from", toJson(change.before)}, {"to", toJson(change.after)}};
}

json toJson(const StructChange& change) {
    return {{"name", change.name},
            {"size", {{"from", change.sizeBefore}, {"to", change.sizeAfter}}},
            {"fields", toJson(change.fields)}};
}

template <typename Item>
json toJson(const std::vector<Item>& items) {
    json array = json::array();
    for (const Item& item : items) {
        array.push_back(toJson(item));
    }
    return array;
}

void printChangesAsJson(const DiffOptions& options, const Comparison& comparison) {
    printJson({{"schema_version", 1},
               {"from", options.from},
               {"to", options.to},
               {"breaks", comparison.breaksBinaries()},
               {"magic",
                {{"from", hexadecimal(comparison.magicBefore)},
                 {"to", hexadecimal(comparison.magicAfter)}}},
               {"added", toJson(comparison.added)},
               {"removed", toJson(comparison.removed)},
               {"disabled", toJson(comparison.disabled)},
               {"renamed", toJson(comparison.renamed)},
               {"retyped", toJson(comparison.retyped)},
               {"structs", toJson(comparison.structs)}});
}

/// Returns the name of an effect, coloured and padded to be the first column of a line.
std::string label(Effect effect) {
    constexpr std::array colours{Colour::green, Colour::yellow, Colour::red};
    std::string name = nameOf(effect);
    name.resize(std::string_view(nameOf(Effect::compatible)).size(), ' ');
    return painted(colours[static_cast<std::size_t>(effect)], name);
}

void printHeading(const std::string& title, std::size_t count) {
    if (count != 0) {
        std::puts(painted(Colour::bold, title + " (" + std::to_string(count) + ")").c_str());
    }
}

void printSlots(const std::string& title, const std::vector<SlotChange>& changes) {
    printHeading(title, changes.size());
    for (const SlotChange& change : changes) {
        std::string text = (change.before ? change.before : change.after)->name;
        if (change.after && text != change.after->name) {
            text.append(" -> ").append(change.after->name);
        }
        for (const Detail& detail : change.details) {
            text.append("; ").append(detail.text);
        }
        std::printf("  %s %3zu %s\n", label(change.effect).c_str(), change.number, text.c_str());
    }
}

std::string describe(const std::optional<Extent>& extent) {
    return extent ? std::to_string(extent->size) + " bytes at " + std::to_string(extent->offset)
                  : "absent";
}

void printStructs(const std::vector<StructChange>& changes) {
    printHeading("Structs changed", changes.size());
    for (const StructChange& change : changes) {
        std::printf("  %s %s: %zu -> %zu bytes\n", label(Effect::breaks).c_str(),
                    std::string(change.name).c_str(), change.sizeBefore, change.sizeAfter);
        for (const FieldChange& field : change.fields) {
            std::printf("%15s%s: %s -> %s\n", "", std::string(field.name).c_str(),
                        describe(field.before).c_str(), describe(field.after).c_str());
        }
    }
}

void printChanges(const DiffOptions& options, const Comparison& comparison) {
    if (comparison.magicBefore != comparison.magicAfter) {
        std::printf("%s\n  %s %s -> %s\n", painted(Colour::bold, "Magic number").c_str(),
                    label(Effect::breaks).c_str(), hexadecimal(comparison.magicBefore).c_str(),
                    hexadecimal(comparison.magicAfter).c_str());
    }
    printSlots("Slots added", comparison.added);
    printSlots("Slots removed", comparison.removed);
    printSlots("Slots disabled", comparison.disabled);
    printSlots("Slots renamed", comparison.renamed);
    printSlots("Slots retyped", comparison.retyped);
    printStructs(comparison.structs);
    const std::string disabled = comparison.disabled.empty()
                                     ? ""
                                     : std::to_string(comparison.disabled.size()) + " disabled, ";
    std::printf("Tcl %s %s binaries built for Tcl %s: %zu slots added, %zu removed, %s%zu renamed, "
                "%zu retyped; %zu structs changed.\n",
                options.to.c_str(), comparison.breaksBinaries() ? "breaks" : "keeps the ABI of",
                options.from.c_str(), comparison.added.size(), comparison.removed.size(),
                disabled.c_str(), comparison.renamed.size(), comparison.retyped.size(),
                comparison.structs.size());
}

} // namespace

Status diff(const DiffOptions& options) {
    const Comparison comparison = compare(parseVersion(options.from), parseVersion(options.to));
    (options.json ? printChangesAsJson : printChanges)(options, comparison);
    return comparison.breaksBinaries() ? Status::no : Status::yes;
}

} // namespace tclshim::tools
