#include "dialect/commands/surrogates.hpp"

#include "bridge/text.hpp"
#include "dialect/provenance/provenance.hpp"
#include "impl32/utf8.hpp"

namespace tclshim::dialect {
namespace {

bool isLeadOfFour(char byte) {
    return static_cast<unsigned char>(byte) >= 0xF0;
}

bool searchForPairs(Tcl_Obj* value) {
    // The highest of all is found faster than the first of a kind.
    std::uint32_t highest = 0;
    if (value->bytes == nullptr && value->typePtr == host::state.stringType) {
        tcl9::Tcl_Size count = 0;
        const auto* characters = tcl9::Tcl_GetUnicodeFromObj(value, &count);
        for (const auto character : std::span(characters, count)) {
            highest |= static_cast<std::uint32_t>(character);
        }
        return highest > 0xFFFF;
    }
    unsigned char highestByte = 0;
    for (const char byte : host::text(value)) {
        highestByte = std::max(highestByte, static_cast<unsigned char>(byte));
    }
    return isLeadOfFour(static_cast<char>(highestByte));
}

bool hasSurrogates(std::string_view text) {
    return bridge::mayHoldSurrogates(text) &&
           std::ranges::adjacent_find(text, [](char lead, char next) {
               return lead == bridge::surrogateLead && static_cast<unsigned char>(next) >= 0xA0;
           }) != text.end();
}

/// The last string that this thread has split. A loop over one string so splits it only once.
struct LastSplit {
    host::Ref whole;
    host::Ref split;
};

int joinResult(const Original& original, Tcl_Interp* interp, Words words) {
    return withResultJoined(interp, original(interp, words));
}

/// `set`, `return`, `list` and the like, whose words may have been put together from halves.
int joinWords(const Original& original, Tcl_Interp* interp, Words words) {
    Arguments arguments(words);
    for (std::size_t at = 1; at < words.size(); ++at) {
        if (words[at]->typePtr == nullptr || words[at]->typePtr == host::state.stringType) {
            arguments.set(at, withPairsJoined(words[at]));
        }
    }
    return arguments.passTo(original, interp);
}

int append(const Original& original, Tcl_Interp* interp, Words words) {
    const int code = original(interp, words);
    const bool addsHalves =
        words.size() > 2 && std::ranges::any_of(words.subspan(2), [](Tcl_Obj* word) {
            return !host::isPureByteArray(word) && hasSurrogates(host::text(word));
        });
    if (code != TCL_OK || !addsHalves) {
        return code;
    }
    const host::Ref joined(withPairsJoined(host::result(interp)));
    if (joined != host::result(interp) &&
        tcl9::Tcl_ObjSetVar2(interp, words[1], nullptr, joined, TCL_LEAVE_ERR_MSG) == nullptr) {
        return TCL_ERROR;
    }
    return answer(interp, joined);
}

bool hasCompoundWord(std::span<const Word> words) {
    return std::ranges::any_of(words, &Word::isCompound);
}

void serveJoiningCommands(Tcl_Interp* interp) {
    serve<"append", append, callIf<hasWords<3, SIZE_MAX>>>(interp);
    serve<"join", joinResult>(interp);
    serve<"lappend", joinWords, callIf<hasCompoundWord>>(interp);
    serve<"list", joinWords, callIf<hasCompoundWord>>(interp);
    serve<"return", joinWords, callIf<hasCompoundWord>>(interp);
    serve<"set", joinWords, callIf<hasCompoundWord>>(interp);
    serve<"tcl::string::cat", joinResult, callIf<hasWords<3, SIZE_MAX>>>(interp);
    forgetVerdicts(interp);
}

} // namespace

bool hasPairs(Tcl_Obj* value) {
    constexpr std::size_t shortString = 32;
    if (value->bytes != nullptr && host::byteLength(value) <= shortString) {
        return std::ranges::any_of(host::text(value), isLeadOfFour);
    }
    if (value->typePtr == host::state.byteArrayType || value->typePtr == host::state.intType ||
        value->typePtr == host::state.doubleType) {
        return false;
    }
    if (value->typePtr != host::state.stringType) {
        return searchForPairs(value);
    }
    const auto characters = static_cast<std::uintptr_t>(tcl9::Tcl_GetCharLength(value));
    const std::uintptr_t bytes = value->bytes != nullptr ? host::byteLength(value) : 0;
    if (characters == bytes) {
        return false;
    }
    // Tcl's type "string" leaves its second pointer null. The answer is kept there, with the two
    // lengths for which it holds.
    void*& note = value->internalRep.twoPtrValue.ptr2;
    if (note != nullptr && (reinterpret_cast<std::uintptr_t>(note) & 2U) == 0) {
        return searchForPairs(value); // A later Tcl has a use for the pointer.
    }
    const std::uintptr_t lengths = (characters << 32U ^ bytes << 2U) | 2U;
    if ((reinterpret_cast<std::uintptr_t>(note) & ~std::uintptr_t{1}) != lengths) {
        note = reinterpret_cast<void*>(lengths | (searchForPairs(value) ? 1U : 0U));
    }
    return (reinterpret_cast<std::uintptr_t>(note) & 1U) != 0;
}

Tcl_Obj* withPairsSplit(Tcl_Obj* value) {
    if (!hasPairs(value)) {
        return value;
    }
    LastSplit& last = host::PerThread<LastSplit>::get();
    if (last.whole == value) {
        return last.split;
    }
    std::string split;
    for (std::string_view rest = host::text(value); !rest.empty();) {
        const std::size_t plain = std::ranges::find_if(rest, isLeadOfFour) - rest.begin();
        split += rest.substr(0, plain);
        rest.remove_prefix(plain);
        if (!rest.empty()) {
            const auto character = impl32::decodeSequence(rest.data(), rest.size());
            char pair[2 * impl32::surrogateSize];
            split.append(pair, impl32::encode(character.value, pair, impl32::UtfForm::surrogates));
            rest.remove_prefix(character.size);
        }
    }
    constexpr std::size_t worthKeeping = 32;
    if (split.size() < worthKeeping) {
        return host::newString(split);
    }
    last = {host::Ref(value), host::Ref(host::newString(split))};
    return last.split;
}

Tcl_Obj* withPairsJoined(Tcl_Obj* value) {
    if (host::isPureByteArray(value) || !hasSurrogates(host::text(value))) {
        return value;
    }
    const bridge::Joined joined(host::text(value));
    return joined.view().size() != host::byteLength(value) ? host::newString(joined.view()) : value;
}

int withResultJoined(Tcl_Interp* interp, int code) {
    Tcl_Obj* result = host::result(interp);
    if (code != TCL_OK || host::isPureByteArray(result) || !hasSurrogates(host::text(result))) {
        return code;
    }
    host::setResult(interp, withPairsJoined(result));
    Provenance* provenance = Provenance::peek(interp);
    if (provenance != nullptr && hasSurrogates(host::text(host::result(interp))) &&
        !std::exchange(provenance->hasSplitPair, true)) {
        serveJoiningCommands(interp);
    }
    return code;
}

} // namespace tclshim::dialect
