// Tcl_LinkVar, by 8.6's rules. Tcl 9's own links read "010" as ten, accept other ranges, have other
// messages, and have no types for long.

#include "bridge/adapters.hpp"
#include "bridge/containers.hpp"
#include "bridge/text.hpp"
#include "bridge/values/builtin_types.hpp"

#include <cfloat>
#include <cmath>
#include <memory>
#include <optional>

namespace tclshim::bridge {
namespace {

// A variable that is linked to an entry widget passes through unfinished numbers as the user types,
// so those are accepted.

std::optional<int> unfinishedInteger(std::string_view text) {
    const bool isPrefix = text.size() == 2 && text[0] == '0' &&
                          std::string_view("xXbBoO").find(text[1]) != std::string_view::npos;
    if (text.empty() || text == "-" || isPrefix) {
        return 0;
    }
    return text == "+" ? std::optional(1) : std::nullopt;
}

std::optional<double> unfinishedReal(std::string_view text) {
    if (const auto integer = unfinishedInteger(text == "." ? "" : text)) {
        return *integer;
    }
    text.remove_suffix(text.ends_with('+') || text.ends_with('-') ? 1 : 0);
    double real = 0;
    if ((text.ends_with('e') || text.ends_with('E')) &&
        Tcl_GetDouble(nullptr, (String(text) + '0').c_str(), &real) == TCL_OK) {
        return real;
    }
    return std::nullopt;
}

/// Stores an integer in a C variable of type Stored. It must first convert to Parsed, as by
/// Tcl_GetIntFromObj or Tcl_GetWideIntFromObj, and then be in the range of Checked.
template <typename Stored, typename Parsed, typename Checked = Stored>
bool storeInteger(Tcl_Obj* value, void* address) {
    Parsed number = 0;
    int code = TCL_OK;
    if constexpr (std::is_same_v<Parsed, int>) {
        code = Tcl_GetIntFromObj(nullptr, value, &number);
    } else {
        code = Tcl_GetWideIntFromObj(nullptr, value, &number);
    }
    const std::optional<Parsed> found =
        code == TCL_OK ? std::optional(number)
                       : std::optional<Parsed>(unfinishedInteger(host::text(value)));
    if (!found || !std::in_range<Checked>(*found)) {
        return false;
    }
    *static_cast<Stored*>(address) = static_cast<Stored>(*found);
    return true;
}

template <typename Stored>
bool storeReal(Tcl_Obj* value, void* address) {
    double number = 0;
    const std::optional<double> found = Tcl_GetDoubleFromObj(nullptr, value, &number) == TCL_OK
                                            ? number
                                            : unfinishedReal(host::text(value));
    if (!found || (std::is_same_v<Stored, float> && std::abs(*found) > FLT_MAX)) {
        return false;
    }
    *static_cast<Stored*>(address) = static_cast<Stored>(*found);
    return true;
}

bool storeBoolean(Tcl_Obj* value, void* address) {
    int truth = 0;
    if (Tcl_GetBooleanFromObj(nullptr, value, &truth) != TCL_OK) {
        return false;
    }
    *static_cast<int*>(address) = truth;
    return true;
}

bool storeString(Tcl_Obj* value, void* address) {
    const std::string_view text = host::text(value);
    char*& string = *static_cast<char**>(address);
    string = static_cast<char*>(host::reallocate(string, text.size() + 1));
    std::memcpy(string, text.data(), text.size() + 1);
    return true;
}

template <typename Stored>
Tcl_Obj* fetchNumber(const void* address) {
    if constexpr (std::is_floating_point_v<Stored>) {
        return Tcl_NewDoubleObj(*static_cast<const Stored*>(address));
    } else {
        return Tcl_NewWideIntObj(static_cast<Tcl_WideInt>(*static_cast<const Stored*>(address)));
    }
}

Tcl_Obj* fetchBoolean(const void* address) {
    return Tcl_NewBooleanObj(*static_cast<const int*>(address));
}

Tcl_Obj* fetchString(const void* address) {
    const char* string = *static_cast<char* const*>(address);
    return Tcl_NewStringObj(string != nullptr ? string : "NULL", -1);
}

/// One of the C types that a variable can be linked to.
struct LinkType {
    /// The size of the C variable, or 0 if comparing it does not show whether it has changed.
    std::size_t size;
    Tcl_Obj* (*fetch)(const void* address);
    bool (*store)(Tcl_Obj* value, void* address);
    const char* complaint;
};

template <typename Stored, typename Parsed, typename Checked = Stored>
constexpr LinkType integerLink(const char* complaint) {
    return {sizeof(Stored), fetchNumber<Stored>, storeInteger<Stored, Parsed, Checked>, complaint};
}

template <typename Stored>
constexpr LinkType realLink(const char* complaint) {
    return {sizeof(Stored), fetchNumber<Stored>, storeReal<Stored>, complaint};
}

LinkType linkTypeOf(int type) {
    using Wide = Tcl_WideInt;
    switch (type) {
    case TCL_LINK_INT:
        return integerLink<int, int>("variable must have integer value");
    case TCL_LINK_WIDE_INT:
        return integerLink<Wide, Wide>("variable must have integer value");
    case TCL_LINK_CHAR:
        return integerLink<signed char, int>("variable must have char value");
    case TCL_LINK_UCHAR:
        return integerLink<unsigned char, int>("variable must have unsigned char value");
    case TCL_LINK_SHORT:
        return integerLink<short, int>("variable must have short value");
    case TCL_LINK_USHORT:
        return integerLink<unsigned short, int>("variable must have unsigned short value");
    case TCL_LINK_UINT:
        return integerLink<unsigned, Wide>("variable must have unsigned int value");
    case TCL_LINK_LONG:
        return integerLink<long, Wide>("variable must have long value");
    case TCL_LINK_ULONG:
        return integerLink<unsigned long, Wide>("variable must have unsigned long value");
    case TCL_LINK_WIDE_UINT:
        return integerLink<Tcl_WideUInt, Wide, Wide>("variable must have unsigned wide int value");
    case TCL_LINK_DOUBLE:
        return realLink<double>("variable must have real value");
    case TCL_LINK_FLOAT:
        return realLink<float>("variable must have float value");
    case TCL_LINK_BOOLEAN:
        return {sizeof(int), fetchBoolean, storeBoolean, "variable must have boolean value"};
    case TCL_LINK_STRING:
        return {0, fetchString, storeString, nullptr};
    default:
        return {0, [](const void*) { return host::newString("??"); },
                [](Tcl_Obj*, void*) { return false; }, "internal error: bad linked variable type"};
    }
}

/// The client data of the trace that keeps a Tcl variable and a C variable equal.
struct Link {
    host::Ref name;
    void* address;
    LinkType type;
    bool isReadOnly;
    /// Set while Tcl_UpdateLinkedVar writes the Tcl variable, which must not be copied back.
    bool isUpdating = false;
    /// The C variable as it was when the two last agreed. While it is still so, the Tcl variable
    /// keeps the text that a script gave it.
    std::uint64_t agreed = 0;
};

constexpr int linkTraceFlags =
    TCL_GLOBAL_ONLY | TCL_TRACE_READS | TCL_TRACE_WRITES | TCL_TRACE_UNSETS;

void freeLink(Link* link) {
    std::destroy_at(link);
    host::release(link);
}

/// Copies the C variable to the Tcl variable. A trace on that may free the link meanwhile.
bool publish(Tcl_Interp* interp, Link& link, int flags = 0) {
    std::memcpy(&link.agreed, link.address, link.type.size);
    const host::Ref name = link.name;
    return tcl9::Tcl_ObjSetVar2(interp, name, nullptr, link.type.fetch(link.address),
                                TCL_GLOBAL_ONLY | flags) != nullptr;
}

/// Whether a linked variable is going for good, along with its namespace or its interpreter.
bool isHomeless(Tcl_Interp* interp, const Link& link) {
    if (host::Tcl_InterpDeleted(interp)) {
        return true;
    }
    const std::string_view name = host::text(link.name);
    const std::size_t colons = name.substr(0, name.find('(')).rfind("::");
    const host::Ref home(
        host::newString("::" + String(name.substr(0, colons != String::npos ? colons : 0))));
    Tcl_Namespace* found = nullptr;
    return tcl9::TclGetNamespaceFromObj(interp, home, &found) != TCL_OK;
}

char* traceLink(void* data, Tcl_Interp* interp, const char*, const char*, int flags) {
    Link& link = *static_cast<Link*>(data);
    const char* complaint = nullptr;
    if ((flags & TCL_TRACE_UNSETS) != 0) {
        if (isHomeless(interp, link)) {
            freeLink(&link);
        } else if ((flags & TCL_TRACE_DESTROYED) != 0) {
            publish(interp, link);
            tcl9::Tcl_TraceVar2(interp, host::text(link.name).data(), nullptr, linkTraceFlags,
                                traceLink, &link);
        }
    } else if (link.isUpdating) {
        return nullptr;
    } else if ((flags & TCL_TRACE_READS) != 0) {
        if (link.type.size == 0 || std::memcmp(&link.agreed, link.address, link.type.size) != 0) {
            publish(interp, link);
        }
    } else if (Tcl_Obj* value = tcl9::Tcl_ObjGetVar2(interp, link.name, nullptr, TCL_GLOBAL_ONLY);
               !link.isReadOnly && value != nullptr &&
               link.type.store(asIn86(value), link.address)) {
        std::memcpy(&link.agreed, link.address, link.type.size);
    } else {
        complaint = link.isReadOnly ? "linked variable is read-only" : link.type.complaint;
        publish(interp, link);
    }
    return const_cast<char*>(complaint);
}

Link* linkOf(Tcl_Interp* interp, const char* name) {
    return static_cast<Link*>(
        tcl9::Tcl_VarTraceInfo2(interp, name, nullptr, TCL_GLOBAL_ONLY, traceLink, nullptr));
}

} // namespace

int Tcl_LinkVar(Tcl_Interp* interp, const char* name, char* address, int type) {
    const Joined joined(name);
    if (linkOf(interp, joined) != nullptr) {
        Tcl_SetObjResult(interp, Tcl_ObjPrintf("variable '%s' is already linked", name));
        return TCL_ERROR;
    }
    auto* link = new (host::allocate(sizeof(Link)))
        Link{host::Ref(host::newString(joined.view())), address,
             linkTypeOf(type & ~TCL_LINK_READ_ONLY), (type & TCL_LINK_READ_ONLY) != 0};
    if (!publish(interp, *link, TCL_LEAVE_ERR_MSG) ||
        tcl9::Tcl_TraceVar2(interp, joined, nullptr, linkTraceFlags, traceLink, link) != TCL_OK) {
        freeLink(link);
        return TCL_ERROR;
    }
    return TCL_OK;
}

// A variable that has no link of the bridge's may have one of Tcl 9's, as from Tcl_LinkArray.

void Tcl_UnlinkVar(Tcl_Interp* interp, const char* name) {
    const Joined joined(name);
    if (Link* link = linkOf(interp, joined)) {
        tcl9::Tcl_UntraceVar2(interp, joined, nullptr, linkTraceFlags, traceLink, link);
        freeLink(link);
    } else {
        tcl9::Tcl_UnlinkVar(interp, joined);
    }
}

void Tcl_UpdateLinkedVar(Tcl_Interp* interp, const char* name) {
    const Joined joined(name);
    Link* link = linkOf(interp, joined);
    if (link == nullptr) {
        tcl9::Tcl_UpdateLinkedVar(interp, joined);
        return;
    }
    const bool wasUpdating = std::exchange(link->isUpdating, true);
    publish(interp, *link);
    if (Link* surviving = linkOf(interp, joined)) {
        surviving->isUpdating = wasUpdating;
    }
}

} // namespace tclshim::bridge
