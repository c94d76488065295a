// Finds out what a function does with a stubs table, by emulating it.
//
// A trial calls the function with a model interpreter, whose table has a given magic number, and
// follows each path until the code starts to work with that table. This is what tells Tcl 8.6.18's
// stub library from Tcl 9's: each holds both magic numbers, and uses one only to word its error.
#pragma once

#include "analysis/elf/image.hpp"

namespace tclshim::analysis {

/// What is known of a function's arguments.
enum class Entry : std::uint8_t {
    initFunction, ///< The first is the interpreter.
    anyFunction,  ///< Nothing, so any pointer whose table field it reads may be the interpreter.
};

struct TrialResult {
    bool readsTable = false; ///< It takes the table from the interpreter.
    bool readsMagic = false;
    /// It goes on to use the table, other than to report that it is the wrong one.
    bool accepts = false;
    std::string_view package; ///< The package that it then requires first, if any.
};

/// The trials of one binary, which share a limit on their work.
class Trials {
public:
    Trials(const Image& image, std::span<const Symbol> symbols)
        : image_(image), symbols_(symbols) {}

    TrialResult run(Address function, Entry entry, std::int32_t magic);

private:
    class Trial;

    /// The relocation at that address, or null. Most trials end before they need one.
    const Pointer* pointerAt(Address site);

    const Image& image_;
    std::span<const Symbol> symbols_;
    std::optional<std::vector<Pointer>> pointers_;
    std::size_t instructionsLeft_ = 400'000;
};

} // namespace tclshim::analysis
