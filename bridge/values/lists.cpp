// The list and dictionary functions that need more on Tcl 9 than a conversion of their arguments.

#include "bridge/adapters.hpp"
#include "bridge/containers.hpp"
#include "bridge/surrogates_quirk.hpp"
#include "bridge/text.hpp"
#include "bridge/values/builtin_types.hpp"
#include "host/lifetime.hpp"

namespace tclshim::bridge {
namespace {

[[gnu::cold]] int failTooLong(Tcl_Interp* interp) {
    return host::fail(interp, "tclshim: a list is too long for the 32 bits of Tcl 8",
                      {"TCLSHIM", "LENGTH"});
}

/// Stores a count in the caller's int, but only if the call succeeded. Tcl 9 also has variants of
/// these functions that take an int*, but they write -1 to it when they fail, and old callers rely
/// on it keeping its value.
int deliverCount(Tcl_Interp* interp, int code, tcl9::Tcl_Size count, int* destination) {
    if (code != TCL_OK) [[unlikely]] {
        return code;
    }
    if (count > INT_MAX) [[unlikely]] {
        return failTooLong(interp);
    }
    *destination = static_cast<int>(count);
    return TCL_OK;
}

/// An abstract list, as from lseq, makes each element on demand, and nothing owns it. Old code
/// expects the list to own it, but a list can do that only by making all its elements. For a long
/// list it is far cheaper that the thread keeps the few that are asked for.
class KeptElements {
public:
    /// Returns a Tcl_Obj that equals `element` and lasts as long as the thread. Returns null if the
    /// thread keeps so many already that the list had better make its own.
    Tcl_Obj* keep(Tcl_Obj* element, tcl9::Tcl_Size listLength) {
        const std::string_view text = host::text(element);
        if (const auto found = byText_.find(text); found != byText_.end()) {
            return found->second.first;
        }
        if (std::ssize(byText_) >= listLength / elementsForEachKept) {
            return nullptr;
        }
        byText_.try_emplace(String(text), element, element);
        return element;
    }

private:
    static constexpr int elementsForEachKept = 64;

    /// Two references make the element shared, so that nobody changes it in place.
    Map<String, std::pair<host::Ref, host::Ref>> byText_;
};

} // namespace

int Tcl_ListObjLength(Tcl_Interp* interp, Tcl_Obj* list, int* length) {
    tcl9::Tcl_Size count = 0;
    const int code = tcl9::Tcl_ListObjLength(interp, list, &count);
    return deliverCount(interp, code, count, length);
}

int Tcl_ListObjGetElements(Tcl_Interp* interp, Tcl_Obj* list, int* length, Tcl_Obj*** elements) {
    // Check the length first, so that an abstract list (as from lseq) that is too long is refused
    // before all its elements are made.
    if (list->typePtr != host::state.listType &&
        Tcl_ListObjLength(interp, list, length) != TCL_OK) {
        return TCL_ERROR;
    }
    tcl9::Tcl_Size count = 0;
    const int code = tcl9::Tcl_ListObjGetElements(interp, list, &count, elements);
    if (code == TCL_OK && sortsByType->load(std::memory_order_relaxed)) [[unlikely]] {
        std::for_each_n(*elements, count, asIn86);
    }
    return deliverCount(interp, code, count, length);
}

int Tcl_DictObjSize(Tcl_Interp* interp, Tcl_Obj* dictionary, int* size) {
    tcl9::Tcl_Size count = 0;
    const int code = tcl9::Tcl_DictObjSize(interp, dictionary, &count);
    return deliverCount(interp, code, count, size);
}

int Tcl_SplitList(Tcl_Interp* interp, const char* list, int* length, const char*** elements) {
    tcl9::Tcl_Size count = 0;
    const int code =
        tcl9::Tcl_SplitList(interp, surrogates_quirk::appliedTo(Joined(list)), &count, elements);
    if (count > INT_MAX) {
        host::release(static_cast<void*>(*elements));
    }
    return deliverCount(interp, code, count, length);
}

int Tcl_ListObjIndex(Tcl_Interp* interp, Tcl_Obj* list, int index, Tcl_Obj** element) {
    if (list->typePtr == host::state.listType) [[likely]] {
        if (!sortsByType->load(std::memory_order_relaxed)) [[likely]] {
            return tcl9::Tcl_ListObjIndex(interp, list, index, element);
        }
    }
    const int code = tcl9::Tcl_ListObjIndex(interp, list, index, element);
    if (code == TCL_OK) {
        asIn86(*element);
    }
    if (code != TCL_OK || *element == nullptr || (*element)->refCount > 0) {
        return code;
    }
    const host::Ref unowned(*element);
    tcl9::Tcl_Size length = 0;
    tcl9::Tcl_ListObjLength(nullptr, list, &length);
    *element = host::PerThread<KeptElements>::get().keep(unowned, length);
    if (*element != nullptr) {
        return TCL_OK;
    }
    int count = 0;
    Tcl_Obj** elements = nullptr;
    if (Tcl_ListObjGetElements(interp, list, &count, &elements) != TCL_OK) {
        return TCL_ERROR;
    }
    *element = index < count ? elements[index] : nullptr;
    return TCL_OK;
}

int TclListObjSetElement(Tcl_Interp* interp, Tcl_Obj* list, int index, Tcl_Obj* element) {
    int length = 0;
    if (Tcl_ListObjLength(interp, list, &length) != TCL_OK) {
        return TCL_ERROR;
    }
    if (index < 0 || index >= length) {
        return host::fail(interp, "list index out of range",
                          {"TCL", "OPERATION", "LSET", "BADINDEX"});
    }
    return tcl9::TclListObjSetElement(interp, list, index, element);
}

int TclFindElement(Tcl_Interp* interp, const char* list, int length, const char** element,
                   const char** next, int* size, int* isLiteral) {
    tcl9::Tcl_Size hostSize = 0;
    const int code =
        tcl9::TclFindElement(interp, list, length, element, next, &hostSize, isLiteral);
    if (code == TCL_OK && size != nullptr) {
        *size = static_cast<int>(hostSize);
    }
    return code;
}

} // namespace tclshim::bridge
