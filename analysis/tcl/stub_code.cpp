#include "analysis/tcl/stub_code.hpp"

#include "analysis/elf/unwind.hpp"
#include "analysis/tcl/symbols.hpp"
#include "analysis/tcl/trial.hpp"

#include <algorithm>

namespace tclshim::analysis {
namespace {

using namespace std::string_view_literals;

/// Sorted, and with no repeats.
using Addresses = std::vector<Address>;

Addresses sortedSet(Addresses addresses) {
    std::ranges::sort(addresses);
    addresses.erase(std::unique(addresses.begin(), addresses.end()), addresses.end());
    return addresses;
}

/// Where these bytes occur. No real binary comes near the limit.
Addresses findBytes(const Image& image, std::span<const Range> ranges, std::string_view wanted) {
    constexpr std::size_t limit = 256;
    Addresses found;
    for (const Range range : ranges) {
        const std::string_view bytes = image.bytesOf(range);
        for (std::size_t at = bytes.find(wanted);
             at != std::string_view::npos && found.size() < limit;
             at = bytes.find(wanted, at + 1)) {
            found.push_back(range.start + static_cast<Address>(at));
        }
    }
    return found;
}

/// Tcl 8's and Tcl 9's magic numbers differ only in their first byte.
Addresses findMagicNumbers(const Image& image) {
    return findBytes(image, image.code(), "\xBA\xA3\xFC");
}

/// The places in the code that look like a 32-bit distance to one of the targets.
Addresses findReferences(const Image& image, const Addresses& targets) {
    Addresses sites;
    for (const Range range : targets.empty() ? std::vector<Range>() : image.code()) {
        const std::string_view bytes = image.bytesOf(range);
        for (Address at = 0; at + sizeof(Address) <= bytes.size(); ++at) {
            Address distance = 0;
            std::memcpy(&distance, bytes.data() + at, sizeof distance);
            const Address target = range.start + at + Address{sizeof distance} + distance;
            if (target >= targets.front() && target <= targets.back() &&
                std::ranges::binary_search(targets, target)) {
                sites.push_back(range.start + at);
            }
        }
    }
    return sites;
}

/// The functions that may be, or may call, a stub library: those that mention a magic number or the
/// package "Tcl", and their callers. These constants only say where to look.
Addresses findCandidates(const Image& image, std::span<const Symbol> symbols, Addresses sites) {
    const Addresses names = findBytes(image, image.readOnlySegments(), "Tcl\0"sv);
    std::ranges::copy(findReferences(image, sortedSet(names)), std::back_inserter(sites));
    if (sites.empty()) {
        return {};
    }
    Addresses starts = readUnwinding(image, maxCodeSize).functions;
    for (const Symbol& symbol : symbols) {
        if (symbol.isFunction && !symbol.isImport) {
            starts.push_back(symbol.place.start);
        }
    }
    std::ranges::sort(starts);
    Addresses functions;
    const auto addFunctionsAround = [&](const Addresses& places) {
        for (const Address place : places) {
            if (const auto next = std::ranges::upper_bound(starts, place); next != starts.begin()) {
                functions.push_back(*std::prev(next));
            }
        }
        functions = sortedSet(std::move(functions));
    };
    addFunctionsAround(sites);
    addFunctionsAround(findReferences(image, functions));
    return functions;
}

std::optional<Abi> tryFunction(Trials& trials, Address function, Entry entry) {
    const TrialResult with9 = trials.run(function, entry, abi::magic9);
    if (!with9.readsTable) {
        return std::nullopt;
    }
    if (with9.package == "tclshim") {
        return Abi::tclshim;
    }
    const bool accepts8 = trials.run(function, entry, abi::magic8).accepts;
    if (accepts8 != with9.accepts) {
        return accepts8 ? Abi::tcl8 : Abi::tcl9;
    }
    return accepts8 ? std::optional(Abi::none) : std::nullopt;
}

// Tcl 9's Tcl_InitStubs accepts whichever table its caller names, so a function that accepts both
// gives way to any that is choosier.
std::optional<Abi> tryEach(const Image& image, std::span<const Symbol> symbols,
                           const Addresses& functions, Entry entry) {
    Trials trials(image, symbols);
    std::optional<Abi> found;
    for (const Address function : functions) {
        const std::optional<Abi> abi = tryFunction(trials, function, entry);
        if (abi.value_or(Abi::none) != Abi::none) {
            return abi;
        }
        found = abi ? abi : found;
    }
    return found;
}

} // namespace

std::optional<Abi> findAcceptedAbi(const Image& image, bool importsTcl) {
    if (importsTcl && findMagicNumbers(image).empty()) {
        return std::nullopt;
    }
    const std::vector<Symbol> symbols = image.symbols();
    Addresses initFunctions;
    for (const Symbol& symbol : symbols) {
        if (isInitFunction(symbol)) {
            initFunctions.push_back(symbol.place.start);
        }
    }
    if (const auto abi = tryEach(image, symbols, sortedSet(initFunctions), Entry::initFunction)) {
        return abi;
    }
    // It is a helper library, or its init function is too hard to follow.
    return tryEach(image, symbols, findCandidates(image, symbols, findMagicNumbers(image)),
                   Entry::anyFunction);
}

} // namespace tclshim::analysis
