// One call of a slot, made through libffi from the registry's signature.
#pragma once

#include "tools/conform/probe/table.hpp"

#include <deque>
#include <span>
#include <vector>

namespace tclshim::tools {

/// An argument or a result: an integer or a pointer.
using Word = std::intptr_t;

inline Word wordOf(const void* pointer) {
    return reinterpret_cast<Word>(pointer);
}

/// Calls a slot of the table under test. Throws std::runtime_error if it is missing.
Word callSlot(Tcl_Interp* interp, const abi::Slot& slot, std::vector<Word> words);

/// Turns a case's arguments into a function's, and owns what they point to.
///
/// Each parameter takes the next argument that suits it. A pointer that finds no string becomes an
/// output, and an integer that finds no number gets the length of the last string.
class Call {
public:
    Call(Tcl_Interp* interpreter, const abi::Slot& called, std::span<const std::string> arguments);
    Call(const Call&) = delete;
    Call& operator=(const Call&) = delete;
    ~Call();

    Word operator()() { return callSlot(interp, slot, words); }

    template <typename Type>
    Type* pointer(std::size_t parameter) const {
        return reinterpret_cast<Type*>(words.at(parameter));
    }

    /// Holds a reference to a Tcl_Obj until the case ends.
    Tcl_Obj* hold(Tcl_Obj* value);

    static constexpr std::size_t outputSize = 4096;

    Tcl_Interp* interp;
    const abi::Slot& slot;
    const abi::Signature& signature;
    std::vector<Word> words; ///< One for each parameter.
    Word length = 0;         ///< The length of the last string argument, in its own units.

private:
    Word bind(abi::Type type, std::span<const std::string>& arguments);
    char* bindText(std::string_view word);
    Tcl_Obj* bindValue(std::string_view word);

    std::deque<std::vector<char>> buffers_;
    std::vector<Tcl_Obj*> values_;
    Tcl_DString string_{};
    Tcl_Encoding encoding_ = nullptr;
};

} // namespace tclshim::tools
