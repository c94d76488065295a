// Regular expressions. A "unit" is what an index counts: UTF-16 code units for 8.6 and old code,
// and code points for Tcl 9 and UTF-32 callers. Offsets and match indices count in the caller's
// unit, so that they agree with its Tcl_GetRange, while the host's engine counts in its own.

#include "bridge/adapters.hpp"
#include "bridge/values/regexp_subject.hpp"
#include "host/lifetime.hpp"
#include "impl32/representation.hpp"

#include <algorithm>

namespace tclshim::bridge {
namespace {

using abi::Unit;

Unit hostUnit() {
    return host::isTcl9() ? Unit::utf32 : Unit::utf16;
}

Unit otherUnit() {
    return host::isTcl9() ? Unit::utf16 : Unit::utf32;
}

Tcl_RegExpInfo infoInHost(Tcl_RegExp regexp) {
    Tcl_RegExpInfo info{};
    if (!host::isTcl9()) {
        tcl86::Tcl_RegExpGetInfo(regexp, &info);
        return info;
    }
    tcl9::Tcl_RegExpInfo in9{};
    tcl9::Tcl_RegExpGetInfo(regexp, &in9);
    return {host::narrow(in9.nsubs, "Tcl_RegExpGetInfo"), in9.matches, in9.extendStart, 0};
}

Tcl_RegExpIndices rangeInTcl9(Tcl_RegExp regexp, int index) {
    Tcl_RegExpIndices range{};
    tcl9::TclRegExpRangeUniChar(regexp, index, &range.start, &range.end);
    return range;
}

/// An expression's last match, converted to the unit that the host does not use. It is kept only if
/// the text has characters above U+FFFF, since otherwise the two units agree.
struct Match {
    Tcl_RegExp regexp = nullptr;
    impl32::Array<long> indices;
    Tcl_RegExpIndices extension{}; ///< Where more text might match.
    const char* text = nullptr;    ///< What Tcl_RegExpExec was given, if it made the match.

    Tcl_RegExpIndices* ranges() const {
        return reinterpret_cast<Tcl_RegExpIndices*>(indices.data());
    }
};

/// The last strings that this thread matched against, and its last converted matches, kept so that
/// Tcl_RegExpGetInfo and Tcl_RegExpRange can answer afterwards. The oldest are overwritten, because
/// Tcl does not say when an expression or a Tcl_Obj is freed.
struct Recent {
    std::array<Subject, 4> subjects;
    std::array<Match, 64> matches;
    std::size_t subjectCount = 0;
    std::size_t matchCount = 0;

    Subject& subjectOf(Tcl_Obj* value) {
        for (Subject& subject : subjects) {
            if (subject.isOf(value)) {
                return subject;
            }
        }
        Subject& oldest = subjects[subjectCount++ % subjects.size()];
        oldest.makeFrom(value);
        return oldest;
    }
};

Match* matchOf(Tcl_RegExp regexp) {
    Recent* recent = host::PerThread<Recent>::find();
    if (recent == nullptr || recent->matchCount == 0) {
        return nullptr;
    }
    const auto found = std::ranges::find(recent->matches, regexp, &Match::regexp);
    return found != recent->matches.end() ? &*found : nullptr;
}

/// Where a match started, in the host's unit and in the other. Indices count from there.
struct Origin {
    long inHost = 0;
    long inOther = 0;
};

/// Converts and keeps the match that the host has just made. The host has filled in the first
/// `count` ranges, or all of them if `count` is negative.
void remember(Tcl_RegExp regexp, const Pairs& pairs, Origin origin, int count,
              const char* text = nullptr) {
    Match* match = matchOf(regexp);
    if (pairs.empty()) {
        if (match != nullptr) {
            match->regexp = nullptr;
        }
        return;
    }
    if (match == nullptr) {
        Recent& all = host::PerThread<Recent>::get();
        match = &all.matches[all.matchCount++ % all.matches.size()];
    }
    const auto convert = [&](Tcl_RegExpIndices range) {
        const auto one = [&](long index, bool roundsUp) {
            const bool isSet = index >= 0 && index < LONG_MAX / 4;
            return isSet ? pairs.convert(otherUnit(), origin.inHost + index, roundsUp) -
                               origin.inOther
                         : -1;
        };
        return Tcl_RegExpIndices{one(range.start, false), one(range.end, range.end != range.start)};
    };
    const Tcl_RegExpInfo info = infoInHost(regexp);
    match->regexp = regexp;
    match->text = text;
    match->indices.truncate(0);
    match->indices.extend(2 * (info.nsubs + 1UL));
    for (int i = 0; i <= info.nsubs; ++i) {
        match->ranges()[i] =
            convert(count < 0 || i < count ? info.matches[i] : Tcl_RegExpIndices{-1, -1});
    }
    match->extension =
        convert({info.extendStart, host::isTcl9() ? rangeInTcl9(regexp, -1).end : -1});
}

/// Whether the host can match against the Tcl_Obj directly: it would not discard an internal
/// representation of tclshim's, and no index needs converting.
bool suitsHost(Tcl_Obj* value, Unit unit) {
    if (impl32::hasOurInternalRep(value)) {
        return false;
    }
    if (unit == hostUnit() || host::isPureByteArray(value)) {
        return true;
    }
    const auto chars =
        host::isTcl9() ? tcl9::Tcl_GetCharLength(value) : tcl86::Tcl_GetCharLength(value);
    return chars == std::ssize(host::text(value));
}

int execute(Unit unit, Tcl_Interp* interp, Tcl_RegExp regexp, Tcl_Obj* value, int offset, int count,
            int flags) {
    count = std::max(count, -1);
    Origin origin{std::max(offset, 0), std::max(offset, 0)};
    const auto inHost = [&] {
        if (host::isTcl9()) {
            return tcl9::Tcl_RegExpExecObj(interp, regexp, value, origin.inHost, count, flags);
        }
        const auto start = static_cast<int>(std::min<long>(origin.inHost, INT_MAX));
        return tcl86::Tcl_RegExpExecObj(interp, regexp, value, start, count, flags);
    };
    if (suitsHost(value, unit)) {
        remember(regexp, {}, origin, 0);
        return inHost();
    }
    Subject& subject = host::PerThread<Recent>::get().subjectOf(value);
    if (unit == hostUnit()) {
        return subject.matchAs(value, inHost);
    }
    origin.inHost = subject.pairs().convert(hostUnit(), origin.inOther, true);
    const int result = subject.matchAs(value, inHost);
    remember(regexp, subject.pairs(), origin, result == 1 ? count : 0);
    return result;
}

void describe(Unit unit, Tcl_RegExp regexp, Tcl_RegExpInfo* info) {
    const Tcl_RegExpInfo inHost = infoInHost(regexp);
    const Match* match = unit != hostUnit() ? matchOf(regexp) : nullptr;
    info->nsubs = inHost.nsubs;
    info->matches = match != nullptr ? match->ranges() : inHost.matches;
    info->extendStart = match != nullptr ? match->extension.start : inHost.extendStart;
}

} // namespace

int Tcl_RegExpExecObj(Tcl_Interp* interp, Tcl_RegExp regexp, Tcl_Obj* value, int offset, int count,
                      int flags) {
    return execute(Unit::utf16, interp, regexp, value, offset, count, flags);
}

int Tclshim_RegExpExecObj(Tcl_Interp* interp, Tcl_RegExp regexp, Tcl_Obj* value, int offset,
                          int count, int flags) {
    return execute(Unit::utf32, interp, regexp, value, offset, count, flags);
}

int Tcl_RegExpExec(Tcl_Interp* interp, Tcl_RegExp regexp, const char* text, const char* start) {
    const int result = common::Tcl_RegExpExec(interp, regexp, text, start);
    remember(regexp, Pairs(text), {}, result == 1 ? -1 : 0, text);
    return result;
}

void Tcl_RegExpGetInfo(Tcl_RegExp regexp, Tcl_RegExpInfo* info) {
    describe(Unit::utf16, regexp, info);
}

void Tclshim_RegExpGetInfo(Tcl_RegExp regexp, Tcl_RegExpInfo* info) {
    describe(Unit::utf32, regexp, info);
}

void Tclshim_RegExpRange(Tcl_RegExp regexp, int index, const char** start, const char** end) {
    if (host::isTcl9()) {
        tcl9::Tcl_RegExpRange(regexp, index, start, end);
        return;
    }
    tcl86::Tcl_RegExpRange(regexp, index, start, end);
    const Match* match = matchOf(regexp);
    if (match != nullptr && match->text != nullptr && *start != nullptr) {
        const Tcl_RegExpIndices range = match->ranges()[index];
        *start = impl32::TclUtfAtIndex(match->text, static_cast<int>(range.start));
        *end = impl32::TclUtfAtIndex(*start, static_cast<int>(range.end - range.start));
    }
}

void TclRegExpRangeUniChar(Tcl_RegExp regexp, int index, int* start, int* end) {
    const bool exists = index >= -1 && index <= infoInHost(regexp).nsubs;
    Tcl_RegExpIndices range = exists ? rangeInTcl9(regexp, index) : Tcl_RegExpIndices{-1, -1};
    if (const Match* match = matchOf(regexp); match != nullptr && range.start >= 0) {
        range = index < 0 ? match->extension : match->ranges()[index];
    }
    *start = host::narrow(range.start, __func__);
    *end = host::narrow(range.end, __func__);
}

} // namespace tclshim::bridge
