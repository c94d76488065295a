#include "host/checks.hpp"

#include "host/frames.hpp"
#include "host/host.hpp"
#include "host/interception.hpp"

#include <algorithm>
#include <cstring>

namespace tclshim::host {
namespace {

using abi::Table;

abi::Function hostSlotAt(Table table, std::size_t number) {
    const abi::Function* const tables[] = {
        abi::hostSlots<Table::core>.data(),     abi::hostSlots<Table::utf32>.data(),
        abi::hostSlots<Table::internal>.data(), abi::hostSlots<Table::platform>.data(),
        abi::hostSlots<Table::oo>.data(),       abi::hostSlots<Table::ooInternal>.data(),
        abi::hostSlots<Table::tommath>.data()};
    return tables[abi::indexOf(table)][number];
}

/// The name of the public function at that address, if the address is one.
std::string_view publicNameAt(void* function) {
    Dl_info symbol{};
    const bool isExact = dladdr(function, &symbol) != 0 && symbol.dli_saddr == function;
    return isExact && std::string_view(symbol.dli_sname).starts_with("Tcl_") ? symbol.dli_sname
                                                                             : "";
}

// Tcl gives a dropped function's slot to a new one: 9.1 has Tcl_GetMonotonicTime in 9.0's slot for
// Tcl_GetString. A slot may rightly hold a private function, such as TclpAlloc, or the public twin
// of its own, such as Tcl_UtfNext for TclUtfNext.
std::string findFaultInSlot(const HostSymbols& symbols, Table table, std::size_t number,
                            const char* name) {
    void* const function = reinterpret_cast<void*>(hostSlotAt(table, number));
    std::string_view found = "is empty";
    if (function != nullptr) {
        // dladdr searches all the symbols, so it is kept for the few slots that need it.
        found =
            table == Table::tommath || symbols.find(name) == function ? "" : publicNameAt(function);
        if (found.empty() || found == name ||
            found.substr(std::strlen("Tcl_")) == name + std::strlen("Tcl")) {
            return {};
        }
    }
    return "it lacks " + std::string(name) + ": slot " + std::to_string(number) + " of its " +
           std::string(abi::nameOf(table)) + " table " + (function != nullptr ? "holds " : "") +
           std::string(found);
}

std::string findFaultInTcl9Slots(const HostSymbols& symbols, bool inPublicTable) {
    for (const abi::Tcl9Slot& slot : abi::tcl9Slots()) {
        const bool isPublic = slot.table == Table::core;
        const bool isCalled = !slot.onlyIn || (*slot.onlyIn == abi::Version::tcl91 &&
                                               state.version == abi::Version::tcl91);
        if (!isCalled || isPublic != inPublicTable ||
            (isPublic && abi::isDisabledIn(state.version, slot.number))) {
            continue;
        }
        if (std::string fault = findFaultInSlot(symbols, slot.table, slot.number, slot.name);
            !fault.empty()) {
            return fault;
        }
    }
    return {};
}

/// A struct for the host to fill, with room after it in case the host's is larger.
template <typename Struct>
struct Padded {
    Struct fields{};
    std::array<char, 1024> margin{};
};

bool hasExpectedObj() {
    constexpr std::string_view sample = "layout";
    Tcl_Obj* value = newString(sample);
    const bool isExpected = value->refCount == 0 && byteLength(value) == sample.size() &&
                            value->typePtr == nullptr && value->bytes == sample;
    TclFreeObj(value);
    return isExpected;
}

template <typename DString>
bool hasExpectedDString(auto initialise) {
    Padded<DString> string;
    initialise(&string.fields);
    return string.fields.string == string.fields.staticSpace &&
           string.fields.spaceAvl == sizeof string.fields.staticSpace;
}

bool hasExpectedParse() {
    Padded<tcl9::Tcl_Parse> parse;
    if (tcl9::Tcl_ParseCommand(nullptr, "a b", -1, 0, &parse.fields) != TCL_OK) {
        return false;
    }
    const bool isExpected = parse.fields.tokenPtr == parse.fields.staticTokens &&
                            parse.fields.tokensAvailable == std::ssize(parse.fields.staticTokens) &&
                            parse.fields.numWords == 2 && parse.fields.staticTokens[2].size == 1;
    tcl9::Tcl_FreeParse(&parse.fields);
    return isExpected;
}

/// Whether 8.6's Tcl_UniChar has 16 bits. In a build with TCL_UTF_MAX=6, Tcl_UtfToUniChar writes
/// 32.
bool hasNarrowUniChar() {
    std::array<unsigned short, 2> units{0, 1};
    tcl86::Tcl_UtfToUniChar("a", units.data());
    return units[1] == 1;
}

/// How many bytes the host stores U+1F91D in: four, or three for each of its two surrogates.
int measureSupplementaryCharacter() {
    constexpr std::string_view utf8 = "\xF0\x9F\xA4\x9D";
    std::array<char, 32> stored{};
    int size = 0;
    const auto convert = [&](auto getEncoding, auto externalToUtf) {
        Tcl_Encoding encoding = getEncoding(nullptr, "utf-8");
        externalToUtf(nullptr, encoding, utf8.data(), utf8.size(), 0, nullptr, stored.data(),
                      stored.size(), nullptr, &size, nullptr);
        Tcl_FreeEncoding(encoding);
    };
    if (isTcl9()) {
        convert(tcl9::Tcl_GetEncoding, tcl9::Tcl_ExternalToUtf);
    } else {
        convert(tcl86::Tcl_GetEncoding, tcl86::Tcl_ExternalToUtf);
    }
    return size;
}

int answerWithBreak(void*, Tcl_Interp*, tcl9::Tcl_Size, Tcl_Obj* const*) {
    return TCL_BREAK;
}

/// Tcl 9 gives each command an objProc and an objProc2, of which one wraps the other. Once the
/// command's own is replaced, both must lead to the new procedure.
std::string findFaultInCommands(Tcl_Interp* interp) {
    constexpr const char* name = "::tclshim trial";
    Tcl_Command command = tcl9::Tcl_CreateObjCommand2(
        interp, name, [](void*, Tcl_Interp*, tcl9::Tcl_Size, Tcl_Obj* const*) { return TCL_OK; },
        nullptr, nullptr);
    if (command == nullptr) { // The interpreter is being deleted.
        return {};
    }
    Padded<tcl9::Tcl_CmdInfo> info;
    tcl9::Tcl_GetCommandInfoFromToken(command, &info.fields);
    std::string fault;
    if (std::ranges::count(info.margin, 0) != std::ssize(info.margin)) {
        fault = "its Tcl_CmdInfo has a layout that tclshim does not know";
    } else {
        info.fields.objProc2 = answerWithBreak;
        tcl9::Tcl_SetCommandInfo(interp, name, &info.fields);
        const tcl9::Tcl_CmdInfo& now = info.fields;
        tcl9::Tcl_GetCommandInfoFromToken(command, &info.fields);
        if (now.objProc == nullptr || now.objProc2 == nullptr ||
            now.objProc(now.objClientData, interp, 0, nullptr) != TCL_BREAK ||
            now.objProc2(now.objClientData2, interp, 0, nullptr) != TCL_BREAK) {
            fault = "its Tcl_SetCommandInfo does not replace a command's procedure";
        }
    }
    tcl9::Tcl_DeleteCommandFromToken(interp, command);
    fault = fault.empty() ? findFaultInInterception(interp) : fault;
    return fault.empty() ? findFaultInFrames(interp) : fault;
}

} // namespace

std::string findFaultInPublicTable(const HostSymbols& symbols) {
    if (isTcl9()) {
        return findFaultInTcl9Slots(symbols, true);
    }
    for (const abi::Slot& slot : abi::slotsOf(Table::core).first(abi::tcl86SlotCount)) {
        if (slot.on8 == abi::Service::reserved) {
            continue;
        }
        if (std::string fault = findFaultInSlot(symbols, slot.table, slot.number, slot.name);
            !fault.empty()) {
            return fault;
        }
    }
    return {};
}

std::string findFaultInOtherTables(const HostSymbols& symbols) {
    return isTcl9() ? findFaultInTcl9Slots(symbols, false) : "";
}

std::string findFaultInLayouts() {
    const auto unknown = [](const std::string& type) {
        return "its " + type + " has a layout that tclshim does not know";
    };
    if (!hasExpectedObj()) {
        return unknown("Tcl_Obj");
    }
    if (isTcl9() ? !hasExpectedDString<tcl9::Tcl_DString>(tcl9::Tcl_DStringInit)
                 : !hasExpectedDString<Tcl_DString>(tcl86::Tcl_DStringInit)) {
        return unknown("Tcl_DString");
    }
    if (isTcl9()) {
        return hasExpectedParse() ? "" : unknown("Tcl_Parse");
    }
    return hasNarrowUniChar() ? "" : "its Tcl_UniChar has 32 bits: it is built with TCL_UTF_MAX=6";
}

std::string findFaultInBehaviour(Tcl_Interp* interp) {
    const std::pair<const char*, const Tcl_ObjType*> types[] = {
        {"byte arrays", state.byteArrayType}, {"integers", state.intType},
        {"doubles", state.doubleType},        {"lists", state.listType},
        {"booleans", state.booleanType},      {"strings", state.stringType}};
    for (const auto& [values, type] : types) {
        if (type == nullptr) {
            return std::string("its Tcl_ObjType for ") + values + " cannot be found";
        }
    }
    const int expected = isTcl9() ? 4 : 6;
    if (const int size = measureSupplementaryCharacter(); size != expected) {
        return "it stores a character above U+FFFF in " + std::to_string(size) + " bytes, not " +
               std::to_string(expected) + ": it is built with another TCL_UTF_MAX";
    }
    return isTcl9() ? findFaultInCommands(interp) : "";
}

} // namespace tclshim::host
