// Converts indices into the text of a match, and recognises a Tcl_Obj that was matched before.

#include "bridge/values/regexp_subject.hpp"

#include "impl32/representation.hpp"

#include <atomic>

namespace tclshim::bridge {
namespace {

// A Subject must recognise its Tcl_Obj without holding a reference, which would make the Tcl_Obj
// shared. So both carry a "stamp", a serial number. The Tcl_Obj has it in
// internalRep.twoPtrValue.ptr2, which tclshim's string types do not use.
//
// The stamp is valid only while byteCapacity in the internal representation is stampedCapacity.
// Understating the capacity is harmless, and it reveals changes: a new internal representation has
// a capacity of 0, and any change to the string sets the true one.
constexpr std::size_t stampedCapacity = 1;

void*& stampIn(Tcl_Obj* value) {
    return value->internalRep.twoPtrValue.ptr2;
}

} // namespace

Pairs::Pairs(std::string_view text) {
    const impl32::UtfForm utfForm = impl32::hostUtfForm();
    for (long index = 0; !text.empty(); ++index) {
        const impl32::Decoded next = impl32::decode<char32_t>(text.data(), text.size(), 0, utfForm);
        if (impl32::isAstral(next.value)) {
            *codePoints_.extend(1) = index;
        }
        text.remove_prefix(next.size);
    }
}

long Pairs::convert(abi::Unit unit, long index, bool roundsUp) const {
    const long* first = codePoints_.data();
    const auto countWhile = [&](auto isBefore) {
        return std::partition_point(first, first + codePoints_.size(), isBefore) - first;
    };
    if (unit == abi::Unit::utf16) {
        return index + countWhile([index](long pair) { return pair < index; });
    }
    return index - countWhile([=](const long& pair) {
               const long highSurrogate = pair + (&pair - first);
               return highSurrogate + (roundsUp ? 1 : 0) < index;
           });
}

bool Subject::isOf(Tcl_Obj* value) const {
    return stamp_ != nullptr && impl32::hasOurInternalRep(value) && value->bytes != nullptr &&
           impl32::internalRepIn(value).byteCapacity == stampedCapacity && value->length != 0 &&
           stampIn(value) == stamp_;
}

void Subject::makeFrom(Tcl_Obj* value) {
    static std::atomic<std::uintptr_t> lastStamp;
    host::dropInternalRep(&holder_);
    pairs_ = Pairs(host::text(value));
    if (!impl32::hasOurInternalRep(value)) {
        impl32::internalRepOf<char32_t>(value);
    }
    impl32::internalRepIn(value).byteCapacity = stampedCapacity;
    stampIn(value) = stamp_ = reinterpret_cast<void*>(++lastStamp);
}

} // namespace tclshim::bridge
