// What an extension's file says about its use of Tcl. The loader and `tclshim check` share this.
#pragma once

#include "abi/registry.hpp"

#include <cstdint>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

namespace tclshim::binary {

/// The file is missing, unreadable, corrupt or for another platform. what() names the cause.
class Unreadable : public std::runtime_error {
    using std::runtime_error::runtime_error;
};

enum class Abi : std::uint8_t { none, tcl8, tcl9, tclshim };

/// A place in the binary that holds an address inside one of its value types.
struct Reference {
    enum class Kind : std::uint8_t {
        displacement, ///< 32 bits in an instruction, relative to the instruction's end.
        pointer,      ///< 64 bits of data, filled in by a relocation.
    };
    Kind kind;
    std::uint64_t site; ///< The link-time address of those bits.
};

/// A Tcl_ObjType of the extension's own.
struct ValueType {
    std::string name; ///< Empty if the struct is filled in at run time.
    std::uint64_t address;
    std::vector<Reference> references;
};

struct Analysis {
    std::filesystem::path path;
    Abi abi = Abi::none;
    std::vector<std::string> initFunctions;
    std::vector<const abi::Slot*> slots; ///< Used through a table or imported by name.
    std::vector<std::string> imports;    ///< The Tcl symbols that it imports.
    std::vector<std::string> needed;     ///< Its DT_NEEDED entries.
    std::vector<ValueType> valueTypes;
    /// The libraries that it needs, directly or not, that themselves use Tcl.
    std::vector<Analysis> helpers;
};

/// The ABI of a file and its helpers, without disassembling: all that a Tcl 9 binary has to pay.
Abi identify(const std::filesystem::path& path);

Analysis analyse(const std::filesystem::path& path);

} // namespace tclshim::binary
