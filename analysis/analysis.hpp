// What an extension's file says about its use of Tcl. The loader and `tclshim check` share this.
#pragma once

#include "abi/registry.hpp"
#include "analysis/obj_types/guards.hpp"
#include "analysis/recipes/recipe.hpp"

#include <charconv>
#include <cstdint>
#include <filesystem>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

namespace tclshim::analysis {

/// The file is missing, unreadable, corrupt or for another platform. what() names the cause.
class Unreadable : public std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// The dynamic linker could not load the file either: it would refuse it, or crash on it.
class Unloadable : public Unreadable {
public:
    explicit Unloadable(const std::string& cause) : Unreadable(cause) {}
};

/// The file is sound as far as was seen, but is no shared library: a script, say, or a program.
class NotALibrary : public Unloadable {
public:
    explicit NotALibrary(const std::string& cause) : Unloadable(cause) {}
};

/// The file is a binary for another system or processor.
class ForeignPlatform : public Unloadable {
public:
    explicit ForeignPlatform(const std::string& cause) : Unloadable(cause) {}
};

/// Whether a file may be a program. Otherwise that makes it NotALibrary.
enum class Accept : std::uint8_t { libraries, programs };

inline constexpr std::size_t maxFileSize = std::size_t{1} << 30;
inline constexpr std::size_t maxCodeSize = std::size_t{64} << 20;

enum class Abi : std::uint8_t { none, tcl8, tcl9, tclshim };

/// The ABI's name in the log and in the reports of `tclshim check`.
constexpr const char* nameOf(Abi abi) {
    constexpr std::array names{"none", "tcl8", "tcl9", "tclshim"};
    return names[static_cast<std::size_t>(abi)];
}

/// A link-time address as objdump shows it, for messages.
inline std::string hexadecimal(std::uint64_t address) {
    std::array<char, 16> digits{};
    return "0x" + std::string(
                      digits.data(),
                      std::to_chars(digits.data(), digits.data() + digits.size(), address, 16).ptr);
}

/// A static Tcl_ObjType of the extension's own.
struct ObjType {
    std::string name; ///< Empty if the struct is filled in at run time.
    std::uint64_t address;
    /// The places that hold an address inside it. If it is movable, each is a 32-bit distance from
    /// somewhere nearby, in an instruction or in a table.
    std::vector<std::uint64_t> references;
    /// Every use of it is proven to work with a copy. The uses only read it, stay inside it, and
    /// hand its address to nothing but a typePtr and Tcl's functions.
    bool isMovable = true;
    /// Tcl 9 can use it where it is, because the 8 bytes after it are zero and stay so. Tcl 9 reads
    /// those as version 0.
    bool canStay = false;
    std::string symbol; ///< Its name for other libraries, if it is exported.
};

/// A table function, as the binary's own ABI names it. Tcl 9's have no abi::Slot.
struct Function {
    abi::Table table;
    std::uint16_t number;
    std::string_view name; ///< Empty if that ABI has no function there.

    friend bool operator==(const Function&, const Function&) = default;
};

/// A direct access to a struct that Tcl keeps to itself.
struct PrivateField {
    std::string_view owner; ///< The public name of the struct, such as "Tcl_Interp".
    std::int32_t offset;

    friend bool operator==(const PrivateField&, const PrivateField&) = default;
};

/// A version of Tcl that the binary demands as it starts.
struct Request {
    std::string version;
    bool isExact = false;

    friend bool operator==(const Request&, const Request&) = default;
};

struct Analysis {
    std::filesystem::path path;
    bool isProgram = false;
    bool hasOwnTcl = false; ///< It is a program into which all of Tcl has been linked.
    /// Some of its code has run, and may hold the address of a Tcl_ObjType. So none can be moved.
    bool hasRun = false;
    Abi abi = Abi::none;
    /// It only uses functions that Tcl 8 and 9 both have, and its code does not tell which it
    /// was built for. It is then taken for Tcl 9's.
    bool isAbiAmbiguous = false;
    bool hasStubs = false;      ///< It holds a stub library, or code of its own that does that job.
    bool takesAnyTable = false; ///< That code does not refuse the other Tcl's table.
    std::vector<std::string> initFunctions;
    std::vector<Request> requests;
    std::vector<Function> functions;         ///< Used through a table or imported by name.
    std::vector<Function> optionalFunctions; ///< Those whose slots it compares with null.
    std::vector<const abi::Slot*> slots;     ///< The rows of those functions, unless it is Tcl 9's.
    std::vector<std::string> imports;        ///< The Tcl symbols that it imports.
    std::vector<std::string> lookups;        ///< Those that it may look up with dlsym.
    std::vector<std::string> needed;         ///< Its DT_NEEDED entries.
    std::vector<std::string> missing;        ///< Libraries that it needs and that were not found.
    bool usesTkTables = false;
    bool namesTk = false;        ///< It imports Tk's symbols, or needs Tk's library.
    bool callsEmptySlot = false; ///< It calls one, rather than only test it for null.
    std::vector<PrivateField> privateFields;
    Fit fit;
    std::vector<ObjType> objTypes;
    std::vector<std::string> importedTypes; ///< The symbols of other libraries' Tcl_ObjTypes.
    /// The imported functions that it may pass a Tcl_Obj to, each with the argument's number.
    std::set<std::pair<std::string, std::size_t>> objectArguments;
    /// It gives Tcl_Objs a type that it allocates, or one that may be missing from objTypes.
    bool hasUnlistedTypes = false;
    /// Empty if all its uses of Tcl_ObjTypes are proven, so that each can move or stay. Otherwise
    /// it names the first that is not, in words that complete a sentence about the file.
    std::string unprovenTypeUse;
    Guards guards; ///< What makes such a binary safe instead.
    /// The instructions that need a guard and cannot be given one.
    std::vector<std::uint64_t> unguardable;
    /// Why `functions` may be incomplete. Each completes a sentence whose subject is the file.
    std::vector<std::string> doubts;
    /// The libraries that it needs, directly or not, that themselves use Tcl or a Tcl_ObjType.
    std::vector<Analysis> helpers;
};

/// Finds only the ABI of a file and its helpers, which keeps a Tcl 9 binary quick to load. It
/// disassembles the whole of a file only if its stub library, symbols and libraries leave the
/// question open. These two predict which libraries the dynamic linker would map.
/// analysis/libraries.hpp has the same for libraries that are known.
Abi identify(const std::filesystem::path& path);

Analysis analyse(const std::filesystem::path& path, Recipes recipes = {},
                 Accept accept = Accept::libraries);

} // namespace tclshim::analysis
