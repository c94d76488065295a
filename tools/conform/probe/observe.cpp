#include "tools/conform/probe/observe.hpp"

#include "tools/conform/notation.hpp"

#include <algorithm>
#include <cstring>
#include <stdexcept>

namespace tclshim::tools {
namespace {

using Arguments = std::span<const std::string>;

std::uint32_t unitAt(const void* start, Word index, std::size_t width) {
    std::uint32_t unit = 0;
    std::memcpy(&unit, static_cast<const char*>(start) + index * width, width);
    return unit;
}

std::string show(const void* start, Word count, std::size_t width = 1) {
    if (count < 0 || count > Word{Call::outputSize}) {
        throw std::runtime_error("a length of " + std::to_string(count));
    }
    Text text{width, {}};
    for (Word i = 0; i < count; ++i) {
        text.units.push_back(unitAt(start, i, width));
    }
    return format(text);
}

/// Describes a string as `show` does, and also checks that a NUL follows it.
std::string showTerminated(const void* start, Word count, std::size_t width = 1) {
    const std::string text = show(start, count, width);
    return unitAt(start, count, width) == 0 ? text : text + " with no zero after it";
}

std::string number(Call& call, Arguments) {
    return std::to_string(call());
}

std::string sign(Call& call, Arguments) {
    return std::to_string(std::clamp<Word>(call(), -1, 1));
}

std::string truth(Call& call, Arguments) {
    return call() != 0 ? "1" : "0";
}

std::string offset(Call& call, Arguments) {
    const Word found = call();
    return std::to_string(found == 0 ? -1 : found - call.words[0]);
}

/// Calls a function that steps from an offset in a string, as Tcl_UtfNext and Tcl_UtfPrev do.
std::string step(Call& call, Arguments arguments) {
    const Word start = call.words[0];
    call.words = {start + std::stol(arguments.back()), start};
    return std::to_string(call() - start);
}

std::string changedInPlace(Call& call, Arguments) {
    return showTerminated(call.pointer<char>(0), call());
}

/// The Tcl_Obj that a call returns, or else the one that it is given.
Tcl_Obj* subjectOf(Call& call) {
    const Word result = call();
    if (call.signature.result.base == abi::Base::obj) {
        return call.hold(reinterpret_cast<Tcl_Obj*>(result));
    }
    const auto parameters = call.signature.parameters();
    return call.pointer<Tcl_Obj>(std::ranges::find(parameters, abi::Base::obj, &abi::Type::base) -
                                 parameters.begin());
}

std::string value(Call& call, Arguments) {
    int length = 0;
    const char* bytes = Tcl_GetStringFromObj(subjectOf(call), &length);
    return showTerminated(bytes, length);
}

/// Describes the array from Tcl_GetUnicodeFromObj, or from Tcl_GetUnicode, which gives no count.
std::string units(Call& call, Arguments) {
    const auto* start = reinterpret_cast<const void*>(call());
    const std::size_t width = call.signature.result.width;
    Word count = 0;
    if (call.words.size() > 1) {
        count = *call.pointer<int>(1);
    } else {
        while (unitAt(start, count, width) != 0) {
            ++count;
        }
    }
    return showTerminated(start, count, width);
}

std::string dynamicString(Call& call, Arguments) {
    const Word result = call();
    const auto* string = call.pointer<Tcl_DString>(call.words.size() - 1);
    if (result != wordOf(string->string)) {
        return "a result that is not the Tcl_DString's text";
    }
    const std::size_t width = call.signature.result.width;
    return show(string->string, string->length / static_cast<Word>(width), width);
}

/// Calls Tcl_UtfToUniChar along a whole string. All the calls share one Tcl_UniChar, which carries
/// a high surrogate from one to the next.
std::string decodeEach(Call& call, Arguments) {
    const std::size_t width = call.signature.parameters()[1].width;
    const Word end = call.words[0] + call.length;
    std::string steps;
    for (Word read = 1; read > 0 && call.words[0] < end; call.words[0] += read) {
        read = call();
        steps += (steps.empty() ? "" : " ") + std::to_string(read) + ":" +
                 formatUnit(unitAt(call.pointer<void>(1), 0, width), width);
    }
    return steps;
}

/// Calls Tcl_UniCharToUtf for each character of a list, and describes all the bytes written.
std::string encodeEach(Call& call, Arguments arguments) {
    const char* start = call.pointer<char>(1);
    for (const std::uint32_t character : parseText(arguments.front()).units) {
        call.words[0] = character;
        const Word written = call();
        if (written < 0 || written > 4) {
            return "a length of " + std::to_string(written);
        }
        call.words[1] += written;
    }
    return show(start, call.words[1] - wordOf(start));
}

/// Describes how many bytes Tcl_UtfBackslash or Tcl_Backslash has read, and what they stand for.
std::string backslash(Call& call, Arguments) {
    const Word result = call();
    return std::to_string(*call.pointer<int>(1)) + " " +
           (call.words.size() > 2 ? show(call.pointer<char>(2), result) : show(&result, 1));
}

/// Describes the code, the counts and the output of Tcl_ExternalToUtf or Tcl_UtfToExternal.
std::string convert(Call& call, Arguments) {
    enum Parameter { destination = 6, read = 8, written, characters };
    const Word code = call();
    return std::to_string(code) + " " + std::to_string(*call.pointer<int>(read)) + " " +
           std::to_string(*call.pointer<int>(characters)) + " " +
           show(call.pointer<char>(destination), *call.pointer<int>(written));
}

/// Runs Tcl_RegExpExecObj, which is the slot before, with the case's arguments. Gives the ranges.
std::string matchRanges(Call& call, Arguments arguments) {
    Call match(call.interp, abi::slotsOf(call.slot.table)[call.slot.number - 1], arguments);
    if (match() != 1) {
        return "no match";
    }
    Tcl_RegExpInfo info{};
    call.words = {match.words[1], wordOf(&info)};
    call();
    std::string ranges;
    for (const auto& [start, end] : std::span(info.matches, info.nsubs + 1)) {
        ranges += (ranges.empty() ? "" : " ") + std::to_string(start) + ":" + std::to_string(end);
    }
    return ranges;
}

int copyBytes(void*, const char* source, int length, int, Tcl_EncodingState*, char* destination,
              int, int* read, int* written, int* characters) {
    std::memcpy(destination, source, length); // Cases are shorter than any buffer of Tcl's.
    *read = *written = *characters = length;
    return TCL_OK;
}

/// Defines an encoding that only copies, to see how its procedure is handed the case's text.
std::string defineEncoding(Call& call, Arguments) {
    const char* text = call.pointer<char>(0);
    const Tcl_EncodingType type{"conform", copyBytes, copyBytes, nullptr, nullptr, 1};
    call.words[0] = wordOf(&type);
    const Word encoding = call();
    Tcl_DString converted{};
    callSlot(call.interp, *abi::findExport86("Tcl_UtfToExternalDString"),
             {encoding, wordOf(text), -1, wordOf(&converted)});
    callSlot(call.interp, *abi::findExport86("Tcl_FreeEncoding"), {encoding});
    std::string bytes = show(converted.string, converted.length);
    Tcl_DStringFree(&converted);
    return bytes;
}

std::string attach(Call& call, Arguments) {
    call.words[1] = wordOf(&tclStubsPtr); // Any address in the caller's binary.
    return call() == wordOf(tclStubsPtr) ? "the public table" : "another table";
}

using Observer = std::string (*)(Call&, Arguments);

Observer observerOf(abi::Seen seen) {
    switch (seen) {
    case abi::Seen::objString:
        return value;
    case abi::Seen::table:
        return attach;
    case abi::Seen::backslash:
        return backslash;
    case abi::Seen::newEncoding:
        return defineEncoding;
    case abi::Seen::conversion:
        return convert;
    case abi::Seen::dString:
        return dynamicString;
    case abi::Seen::unitArray:
        return units;
    case abi::Seen::matchRanges:
        return matchRanges;
    case abi::Seen::truth:
        return truth;
    case abi::Seen::sign:
        return sign;
    case abi::Seen::eachEncoded:
        return encodeEach;
    case abi::Seen::offset:
        return offset;
    case abi::Seen::step:
        return step;
    case abi::Seen::textInPlace:
        return changedInPlace;
    case abi::Seen::eachDecoded:
        return decodeEach;
    case abi::Seen::number:
        break;
    }
    return number;
}

} // namespace

std::string observe(Tcl_Interp* interp, const abi::Slot& slot, Arguments arguments) {
    const Observer observer = observerOf(slot.attributes.seen());
    // A case of Seen::eachEncoded lists many characters for one parameter, so it fills that itself.
    Call call(interp, slot, observer == encodeEach ? Arguments() : arguments);
    return observer(call, arguments);
}

std::string observeType(Tcl_Interp* interp, const abi::Slot& slot, Arguments arguments) {
    Call call(interp, slot, arguments);
    const auto* type = call.signature.result.base == abi::Base::objType
                           ? reinterpret_cast<const Tcl_ObjType*>(call())
                           : subjectOf(call)->typePtr;
    return type != nullptr ? type->name : "none";
}

} // namespace tclshim::tools
