#include "tools/diff/comparison.hpp"

#include <algorithm>

namespace tclshim::tools {
namespace {

using abi::Version;

/// The effect of writing a value as one type and reading it as another.
Effect effectOf(abi::Type written, abi::Type read) {
    if (read.isVoid()) {
        return Effect::compatible;
    }
    const std::size_t writtenWidth = written.width;
    const std::size_t readWidth = read.width;
    if (written.isPointer() && read.isPointer()) {
        const bool elementsDiffer =
            writtenWidth != 0 && readWidth != 0 && writtenWidth != readWidth;
        return elementsDiffer ? Effect::breaks : Effect::spelling;
    }
    // The upper bits of a register that holds a narrower value are undefined.
    if (written.isPointer() || read.isPointer() || readWidth == 0 || writtenWidth < readWidth) {
        return Effect::breaks;
    }
    return writtenWidth == readWidth ? Effect::spelling : Effect::compatible;
}

/// A type, and how its declaration writes it.
struct Written {
    Written(abi::Type its, std::string_view declaration)
        : type(its), text(declaration.substr(its.textStart, its.textLength)) {}

    abi::Type type;
    std::string text;
};

std::vector<Detail> compareTypes(const abi::Declaration& before, const abi::Declaration& after) {
    std::vector<Detail> details;
    const auto note = [&details](const std::string& what, const Written& was, const Written& is,
                                 Effect effect) {
        if (was.text != is.text) {
            details.push_back({what + ": " + was.text + " -> " + is.text, effect});
        }
    };
    const abi::Signature& old = *before.signature;
    const abi::Signature& now = *after.signature;
    note("result", {old.result, before.result}, {now.result, after.result},
         effectOf(now.result, old.result));
    if (old.count != now.count || old.isVariadic != now.isVariadic) {
        details.push_back({"another number of parameters", Effect::breaks});
        return details;
    }
    for (std::size_t i = 0; i < old.count; ++i) {
        const abi::Type was = old.parameters()[i];
        const abi::Type is = now.parameters()[i];
        note("parameter " + std::to_string(i + 1), {was, before.parameters}, {is, after.parameters},
             effectOf(was, is));
    }
    return details;
}

/// Tcl sometimes gives a function's name to a new slot, and keeps the old slot under another name.
/// The report points that out, since the name alone would mislead a reader.
std::vector<Detail> whereNameWent(std::string_view name, Version version) {
    for (std::size_t number = 0; number < abi::tcl91SlotCount; ++number) {
        const auto declaration = abi::declarationIn(version, number);
        if (declaration && declaration->name == name) {
            return {{"the old name is now slot " + std::to_string(number), Effect::spelling}};
        }
    }
    return {};
}

void compareSlot(std::size_t number, Version from, Version to, Comparison& comparison) {
    const auto before = abi::declarationIn(from, number);
    const auto after = abi::declarationIn(to, number);
    if (!before || !after || abi::isPeculiarTo(from, number) != abi::isPeculiarTo(to, number)) {
        if (before) {
            comparison.removed.push_back({number, before, {}, Effect::breaks, {}});
        }
        if (after) {
            comparison.added.push_back({number, {}, after, Effect::compatible, {}});
        }
        return;
    }
    if (abi::isDisabledIn(to, number) && !abi::isDisabledIn(from, number)) {
        comparison.disabled.push_back(
            {number, before, after, Effect::breaks, {{"a call panics", Effect::breaks}}});
    }
    if (std::string_view(before->name) != after->name) {
        comparison.renamed.push_back(
            {number, before, after, Effect::spelling, whereNameWent(before->name, to)});
    }
    const auto details = compareTypes(*before, *after);
    if (!details.empty()) {
        const Effect worst = std::ranges::max(details, {}, &Detail::effect).effect;
        comparison.retyped.push_back({number, before, after, worst, details});
    }
}

/// A row of layouts.def. A struct's own row has no field name, and comes before its fields.
struct Layout {
    std::string_view type;
    std::string_view field;
    std::optional<Extent> in8;
    std::optional<Extent> in9;

    std::optional<Extent> in(Version version) const { return abi::isTcl9(version) ? in9 : in8; }
};

constexpr Layout layouts[] = {
#define TCLSHIM_STRUCT(type, size8, size9) {#type, "", Extent{0, size8}, Extent{0, size9}},
#define TCLSHIM_FIELD(type, field, offset8, size8, offset9, size9)                                 \
    {#type, #field, Extent{offset8, size8}, Extent{offset9, size9}},
#define TCLSHIM_FIELD_86(type, field, offset, size) {#type, #field, Extent{offset, size}, {}},
#define TCLSHIM_FIELD_9(type, field, offset, size) {#type, #field, {}, Extent{offset, size}},
#include "abi/layouts.def"
};

std::vector<StructChange> compareStructs(Version from, Version to) {
    std::vector<StructChange> structs;
    for (const Layout& row : layouts) {
        if (row.field.empty()) {
            structs.push_back({row.type, row.in(from)->size, row.in(to)->size, {}});
        } else if (row.in(from) != row.in(to)) {
            structs.back().fields.push_back({row.field, row.in(from), row.in(to)});
        }
    }
    std::erase_if(structs, [](const StructChange& change) {
        return change.sizeBefore == change.sizeAfter && change.fields.empty();
    });
    return structs;
}

std::uint32_t magicOf(Version version) {
    return static_cast<std::uint32_t>(abi::isTcl9(version) ? abi::magic9 : abi::magic8);
}

} // namespace

bool Comparison::breaksBinaries() const {
    return magicBefore != magicAfter || !removed.empty() || !disabled.empty() || !structs.empty() ||
           std::ranges::count(retyped, Effect::breaks, &SlotChange::effect) != 0;
}

Comparison compare(Version from, Version to) {
    Comparison comparison{magicOf(from), magicOf(to), {}, {}, {}, {}, {}, compareStructs(from, to)};
    for (std::size_t number = 0; number < abi::tcl91SlotCount; ++number) {
        compareSlot(number, from, to, comparison);
    }
    return comparison;
}

} // namespace tclshim::tools
