// Looks up each string function in the table that string_slots.def gives for it, and implements
// DynamicString.

#include "tests/support/string_slots.hpp"

#include <stdexcept>

namespace tclshim::test {
namespace {

struct Place {
    abi::Table table;
    int number;
};

struct Row {
    Fn function;
    const char* name;
    Place legacy;
    Place utf32;
    int tcl9;
};

constexpr Row rows[] = {
#define STRING_SLOT(name, legacyTable, legacyNumber, utf32Table, utf32Number, tcl9Number)          \
    {Fn::name,                                                                                     \
     "Tcl_" #name,                                                                                 \
     {abi::Table::legacyTable, legacyNumber},                                                      \
     {abi::Table::utf32Table, utf32Number},                                                        \
     tcl9Number},
#include "tests/support/string_slots.def"
#undef STRING_SLOT
};

const Row& rowOf(Fn function) {
    return rows[static_cast<std::size_t>(function)];
}

bool takesTcl9Layout(const StringSlots& slots) {
    return !slots.isShim() && slots.tcl().isTcl9();
}

} // namespace

bool isAboutOneCharacter(Fn function) {
    return rowOf(function).legacy.number == rowOf(function).utf32.number;
}

std::vector<Fn> textFunctions(Width width) {
    std::vector<Fn> functions;
    for (const Row& row : rows) {
        if (!isAboutOneCharacter(row.function) &&
            (width == Width::utf16 || row.utf32.number >= 0)) {
            functions.push_back(row.function);
        }
    }
    return functions;
}

std::string nameOf(Fn function) {
    return rowOf(function).name;
}

std::pair<Fn, Width> publicSlot(int number) {
    for (const Row& row : rows) {
        for (const auto& [place, width] :
             {std::pair{row.utf32, Width::utf32}, std::pair{row.legacy, Width::utf16}}) {
            if (place.table == abi::Table::core && place.number == number) {
                return {row.function, width};
            }
        }
    }
    throw std::out_of_range("not a string slot: " + std::to_string(number));
}

const Tcl& StringSlots::tcl() const {
    if (isShim_) {
        return hostTcl();
    }
    return width_ == Width::utf16 ? tcl86() : tcl9();
}

abi::Function StringSlots::operator[](Fn function) const {
    const Row& row = rowOf(function);
    const Place place = width_ == Width::utf16 ? row.legacy : row.utf32;
    if (isShim_) {
        return place.number < 0 ? nullptr : shimSlot(place.table, place.number);
    }
    if (width_ == Width::utf32) {
        return row.tcl9 < 0 ? nullptr : tcl9().slot(row.tcl9);
    }
    const auto* table = reinterpret_cast<const abi::InterpHeader*>(tcl86().interp())->stubTable;
    return (place.table == abi::Table::internal ? table->hooks[1] : table)->slots()[place.number];
}

DynamicString::DynamicString(const StringSlots& slots)
    : owner_(slots.tcl()),
      old_(*reinterpret_cast<Tcl_DString*>(
          takesTcl9Layout(slots) ? storage_ : std::end(storage_) - sizeof(Tcl_DString))) {
    constexpr std::size_t initSlot = 122;
    callSlot<void>((takesTcl9Layout(slots) ? tcl9() : tcl86()).slot(initSlot), get());
    staticSpace_ = old_.string;
}

DynamicString::~DynamicString() {
    constexpr std::size_t freeSlot = 4;
    if (old_.string != staticSpace_) {
        callSlot<void>(owner_.slot(freeSlot), old_.string);
    }
}

} // namespace tclshim::test
