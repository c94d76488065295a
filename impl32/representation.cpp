// The procedures of the Tcl_ObjTypes "string" and "utf32string".

#include "impl32/representation.hpp"

#include "impl32/obj_type.hpp"
#include "impl32/retired.hpp"

namespace tclshim::impl32 {
namespace {

/// Whether Tcl is freeing the Tcl_Obj itself, rather than only changing its Tcl_ObjType. Tcl marks
/// that by setting `length` to -1.
bool isBeingFreed(const Tcl_Obj* value) {
    return value->length == -1;
}

template <typename Unit>
void retireIfExposed(const Tcl_Obj* value) {
    if (InternalRep& rep = internalRepIn(value); rep.hasExposed<Unit>()) {
        retire(value, std::move(rep.decoded<Unit>()));
    }
}

template <typename Unit>
Units<Unit> decodedIn(const Tcl_Obj* value) {
    const Array<Unit>& units = internalRepIn(value).decoded<Unit>();
    return {units.data(), units.size()};
}

} // namespace

void attachInternalRep(Tcl_Obj* value, const Tcl_ObjType* type) {
    value->internalRep.twoPtrValue.ptr1 = create<InternalRep>();
    value->typePtr = type;
}

void freeInternalRep(Tcl_Obj* value) {
    if (!isBeingFreed(value)) {
        retireIfExposed<char16_t>(value);
        retireIfExposed<char32_t>(value);
    }
    delete &internalRepIn(value);
    value->typePtr = nullptr;
}

// Tcl_DuplicateObj has already copied the string representation, if there was one. Most copies
// never need more than that, so an array is copied only if the original is pure.
void duplicateInternalRep(Tcl_Obj* from, Tcl_Obj* to) {
    const auto copyPure = [to]<typename Unit>(const Array<Unit>& units) {
        Array<Unit> copy;
        copy.append(units.data(), units.size());
        makePure(to, std::move(copy));
    };
    if (withPureUnits(from, copyPure)) {
        return;
    }
    if (from->bytes == nullptr) {
        const std::string_view text = host::text(from);
        auto* bytes = static_cast<char*>(host::allocate(text.size() + 1));
        std::memcpy(bytes, text.data(), text.size() + 1);
        host::setBytes(to, bytes, text.size());
    }
    attachInternalRep(to, from->typePtr);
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
    InternalRep& rep = internalRepIn(value);
    if (!rep.decoded<Unit>().exists() && rep.decoded<Other>().exists()) {
        updateString<Other>(value);
        return;
    }
    rep.byteCapacity = setEncoded(value, decodedIn<Unit>(value));
    rep.rebuildAround<Unit>(host::text(value));
}

void convertTo(const Tcl_ObjType* type, Tcl_Obj* value) {
    host::text(value);
    if (hasOurInternalRep(value)) {
        value->typePtr = type;
    } else {
        host::dropInternalRep(value);
        attachInternalRep(value, type);
    }
}

const Tcl_ObjType* objType() {
    return &typeOf<char32_t>;
}

template void updateString<char16_t>(Tcl_Obj*);
template void updateString<char32_t>(Tcl_Obj*);
template std::size_t setEncoded(Tcl_Obj*, Units<char16_t>);
template std::size_t setEncoded(Tcl_Obj*, Units<char32_t>);

} // namespace tclshim::impl32
