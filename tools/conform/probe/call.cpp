#include "tools/conform/probe/call.hpp"

#include "abi/ffi_types.hpp"
#include "tools/conform/notation.hpp"
#include "tools/conform/question.hpp"

#include <cstring>
#include <stdexcept>
#include <utility>

namespace tclshim::tools {

using abi::Base;

Word callSlot(Tcl_Interp* interp, const abi::Slot& slot, std::vector<Word> words) {
    const abi::Function function = functionIn(interp, slot);
    if (function == nullptr) {
        throw std::runtime_error(missing);
    }
    std::vector<void*> values;
    for (std::size_t i = 0; i < slot.signature->count; ++i) {
        values.push_back(
            &words.at(i)); // On a little-endian machine, an int is a word's first bytes.
    }
    abi::FfiPrototype prototype;
    if (!prototype.prepare(*slot.signature)) {
        throw std::runtime_error("libffi cannot make this call");
    }
    Word result = 0;
    ffi_call(&prototype.description, function, &result, values.data());
    return result;
}

Call::Call(Tcl_Interp* interpreter, const abi::Slot& called, std::span<const std::string> arguments)
    : interp(interpreter), slot(called), signature(*called.signature) {
    Tcl_DStringInit(&string_);
    for (const abi::Type parameter : signature.parameters()) {
        words.push_back(bind(parameter, arguments));
    }
}

Call::~Call() {
    for (Tcl_Obj* value : values_) {
        Tcl_DecrRefCount(value);
    }
    if (encoding_ != nullptr) {
        Tcl_FreeEncoding(encoding_);
    }
    Tcl_DStringFree(&string_);
}

Tcl_Obj* Call::hold(Tcl_Obj* value) {
    Tcl_IncrRefCount(value);
    return values_.emplace_back(value);
}

Word Call::bind(abi::Type type, std::span<const std::string>& arguments) {
    const auto take = [&arguments]() -> const std::string& {
        if (arguments.empty()) {
            throw std::invalid_argument("the case has too few arguments");
        }
        return std::exchange(arguments, arguments.subspan(1)).front();
    };
    if (type.base == Base::interp) {
        return wordOf(interp);
    }
    if (type.base == Base::dString) {
        return wordOf(&string_);
    }
    if (type.base == Base::obj) {
        return wordOf(bindValue(take()));
    }
    if (type.base == Base::objType) {
        return wordOf(Tcl_GetObjType(bindText(take())));
    }
    if (type.base == Base::encoding) {
        return wordOf(encoding_ = Tcl_GetEncoding(interp, bindText(take())));
    }
    if (type.base == Base::regExp) {
        return wordOf(Tcl_GetRegExpFromObj(interp, bindValue(take()), TCL_REG_ADVANCED));
    }
    if (!type.isPointer()) {
        return arguments.empty() ? length : std::stol(take());
    }
    const bool isInput = !arguments.empty() && isText(arguments.front());
    return wordOf(isInput ? bindText(take()) : buffers_.emplace_back(outputSize).data());
}

char* Call::bindText(std::string_view word) {
    constexpr std::size_t zerosAfter = 8;
    const Text text = parseText(word);
    length = std::ssize(text.units);
    char* buffer = buffers_.emplace_back((text.units.size() + zerosAfter) * text.width).data();
    for (std::size_t i = 0; i < text.units.size(); ++i) {
        std::memcpy(buffer + i * text.width, &text.units[i], text.width);
    }
    return buffer;
}

Tcl_Obj* Call::bindValue(std::string_view word) {
    // Not Tcl_NewStringObj, which on Tcl 9 would join the surrogates that a case is about.
    const char* bytes = bindText(word);
    const auto size = static_cast<unsigned>(length) + 1;
    Tcl_Obj* value = hold(Tcl_NewObj());
    value->bytes = static_cast<char*>(std::memcpy(Tcl_Alloc(size), bytes, size));
    value->length = static_cast<int>(length);
    return value;
}

} // namespace tclshim::tools
