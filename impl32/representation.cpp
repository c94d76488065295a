#include "impl32/representation.hpp"

#include "impl32/value_type.hpp"

#include <array>

#include <pthread.h>

namespace tclshim::impl32 {
namespace {

using OwnedForms = std::unique_ptr<Forms>;

/// In Tcl itself, the array from Tcl_GetUnicode survives `string length` or a regular expression on
/// the same value, and extensions rely on that. Here those convert the value to the host's string
/// type. So each thread keeps the last few lent forms that living values have lost.
struct Retired {
    std::array<OwnedForms, 8> forms;
    std::size_t total = 0;
};

void retire(OwnedForms forms) {
    // Not thread_local: Tcl's exit handlers free values after C++ has destroyed such variables.
    static const pthread_key_t key = [] {
        pthread_key_t made{};
        if (pthread_key_create(&made, [](void* own) { delete static_cast<Retired*>(own); }) != 0) {
            host::panic("unable to create a key for thread-local data");
        }
        return made;
    }();
    auto* retired = static_cast<Retired*>(pthread_getspecific(key));
    if (retired == nullptr) {
        retired = create<Retired>();
        pthread_setspecific(key, retired);
    }
    retired->forms[retired->total++ % retired->forms.size()] = std::move(forms);
}

/// Tcl sets the length to -1 while it frees a value.
bool isBeingFreed(const Tcl_Obj* value) {
    return value->length == -1;
}

void attachForms(Tcl_Obj* value, const Tcl_ObjType* type) {
    value->internalRep.twoPtrValue.ptr1 = create<Forms>();
    value->typePtr = type;
}

template <typename Unit>
Units<Unit> decodedIn(const Tcl_Obj* value) {
    const Array<Unit>& units = formsIn(value).decoded<Unit>();
    return {units.data(), units.size()};
}

} // namespace

void freeForms(Tcl_Obj* value) {
    OwnedForms forms(&formsIn(value));
    if (forms->hasLent() && !isBeingFreed(value)) {
        retire(std::move(forms));
    }
    value->typePtr = nullptr;
}

// Tcl has copied the string, if there was one. Most copies never need more than that.
void duplicateForms(Tcl_Obj* from, Tcl_Obj* to) {
    if (from->bytes == nullptr) {
        const std::string_view text = host::text(from);
        auto* bytes = static_cast<char*>(host::allocate(text.size() + 1));
        std::memcpy(bytes, text.data(), text.size() + 1);
        host::setBytes(to, bytes, text.size());
    }
    attachForms(to, from->typePtr);
}

template <typename Unit>
std::size_t setEncoded(Tcl_Obj* value, Units<Unit> units) {
    const std::size_t capacity = blockFor(encodedSize(units));
    auto* bytes = static_cast<char*>(host::allocate(capacity));
    const std::size_t size = routines<Unit>().encode(units, bytes);
    bytes[size] = '\0';
    host::setBytes(value, bytes, size);
    return capacity;
}

template <typename Unit>
void updateString(Tcl_Obj* value) {
    using Other = std::conditional_t<isUtf16<Unit>, char32_t, char16_t>;
    Forms& forms = formsIn(value);
    if (!forms.decoded<Unit>().exists() && forms.decoded<Other>().exists()) {
        updateString<Other>(value);
        return;
    }
    forms.byteCapacity = setEncoded(value, decodedIn<Unit>(value));
    forms.rebuildAround<Unit>(host::text(value));
}

void convertTo(const Tcl_ObjType* type, Tcl_Obj* value) {
    host::text(value);
    if (hasForms(value)) {
        value->typePtr = type;
    } else {
        host::dropInternalRep(value);
        attachForms(value, type);
    }
}

const Tcl_ObjType* valueType() {
    return &typeOf<char32_t>;
}

template void updateString<char16_t>(Tcl_Obj*);
template void updateString<char32_t>(Tcl_Obj*);
template std::size_t setEncoded(Tcl_Obj*, Units<char16_t>);
template std::size_t setEncoded(Tcl_Obj*, Units<char32_t>);

} // namespace tclshim::impl32
