#include "analysis/tcl/linkage.hpp"

#include "analysis/flow/data_flow.hpp"
#include "analysis/tcl/requests.hpp"
#include "analysis/tcl/roles.hpp"
#include "analysis/tcl/stub_code.hpp"
#include "analysis/tcl/symbols.hpp"
#include "analysis/tcl/versions.hpp"

#include <algorithm>

namespace tclshim::analysis {
namespace {

Abi abiOfNames(const Image& image, std::span<const std::string_view> imports) {
    for (const std::string_view library : image.needed()) {
        if (const Abi abi = abiOfLibrary(library); abi != Abi::none) {
            return abi;
        }
    }
    const auto lacksOne = [imports](Abi abi) {
        return std::ranges::any_of(imports,
                                   [abi](std::string_view name) { return !isExported(abi, name); });
    };
    if (lacksOne(Abi::tcl8)) {
        return Abi::tcl9;
    }
    return lacksOne(Abi::tcl9) ? Abi::tcl8 : Abi::none;
}

/// The C strings among the constants that start with `prefix`, or end a longer one that way. The
/// names of the library's own symbols and dependencies do not count.
std::vector<std::string_view> stringsStartingWith(const Image& image, std::string_view prefix) {
    constexpr std::size_t longest = 64;
    constexpr std::size_t most = 4096;
    std::vector<std::string_view> strings;
    for (const Range range : image.readOnlySegments()) {
        const std::string_view bytes = image.bytesOf(range);
        for (std::size_t at = bytes.find(prefix);
             at != std::string_view::npos && strings.size() < most;
             at = bytes.find(prefix, at + 1)) {
            const std::string_view text = bytes.substr(at, longest);
            if (!image.isDynamicName(text)) {
                strings.push_back(text.substr(0, text.find('\0')));
            }
        }
    }
    return strings;
}

/// Whether a library that finds Tcl with dlsym asks for something that only Tcl 8 has, and for
/// nothing that only Tcl 9 has.
bool looksUpTcl8(const Image& image, std::span<const std::string_view> lookups) {
    const std::vector<std::string_view> libraries = stringsStartingWith(image, "libtcl");
    const auto asksFor = [&](Abi own, Abi other) {
        return std::ranges::count(libraries, own, abiOfLibrary) != 0 ||
               std::ranges::any_of(
                   lookups, [other](std::string_view name) { return !isExported(other, name); });
    };
    return asksFor(Abi::tcl8, Abi::tcl9) && !asksFor(Abi::tcl9, Abi::tcl8);
}

struct Signs {
    bool of8 = false;
    bool of9 = false;

    Abi abi() const {
        if (of8 == of9) {
            return Abi::none;
        }
        return of8 ? Abi::tcl8 : Abi::tcl9;
    }
};

/// A slot that is empty in one Tcl's table is called only by code that was built for the other.
Signs signsInSlots(std::span<const Function> functions) {
    Signs signs;
    for (const Function& function : functions) {
        if (function.table == abi::Table::core) {
            const bool isIn8 = declarationOf(Abi::tcl8, function.table, function.number) != nullptr;
            signs.of8 |= isIn8 && function.name.empty();
            signs.of9 |= !isIn8 && !function.name.empty();
        }
    }
    return signs;
}

Signs signsInRequests(std::span<const Request> requests) {
    const auto isAnyMetBy = [requests](std::string_view release) {
        return std::ranges::any_of(
            requests, [release](const Request& request) { return isMetBy(request, release); });
    };
    return {isAnyMetBy("8.6"), isAnyMetBy("9.0") || isAnyMetBy("9.1")};
}

/// Whether the code calls a slot that Tcl 9.0 gives its extensions no use of. Tcl 9.1 has put new
/// functions in some, but code that lacks any other sign of Tcl 9 is hardly calling those.
bool usesDroppedSlot(std::span<const Function> functions) {
    return std::ranges::any_of(functions, [](const Function& function) {
        return function.table == abi::Table::core && function.number < abi::tcl86SlotCount &&
               (isMissingFrom9(abi::Version::tcl90, function) ||
                isMissingFrom9(abi::Version::tcl91, function));
    });
}

void noteWidths(const Graph& graph, const TclCall& call, Signs& signs) {
    for (std::size_t i = 0; i < argumentCount; ++i) {
        const Value argument = call.call->arguments[i];
        if (call.signature.parameters[i].is(abi::Base::size, 0)) {
            for (const Value origin : graph.originsOf(argument)) {
                signs.of8 |= origin == Value{narrowNode, -1};
                signs.of9 |= origin == Value{zeroNode, -1};
            }
        } else if (call.signature.parameters[i].is(abi::Base::size, 1)) {
            signs.of8 |= argument.node == frameNode && argument.offset % 8 != 0;
        }
    }
}

void noteReferenceCounts(const Graph& graph, std::span<const TclCall> calls, Signs& signs) {
    const std::vector<bool> objects = findObjects(graph, calls, {});
    for (const Access& access : graph.accesses) {
        if (access.isStore && objects[access.pointer.node] &&
            access.pointer.offset == object::refCount) {
            signs.of8 |= access.width == 4;
            signs.of9 |= access.width == 8;
        }
    }
}

} // namespace

std::vector<std::string> Linkage::importsFrom(Abi tcl) const {
    std::vector<std::string> names(imports.begin(), imports.end());
    for (const std::string_view name : weakImports) {
        if (isExported(tcl, name)) {
            names.emplace_back(name);
        }
    }
    std::ranges::sort(names);
    names.erase(std::unique(names.begin(), names.end()), names.end());
    return names;
}

Linkage readLinkage(const Image& image, bool searchesCode) {
    Linkage linkage;
    bool importsDlsym = false;
    for (const auto& [name, isWeak] : image.imports()) {
        importsDlsym |= name == "dlsym";
        linkage.sharesStubs |= isTableVariable(name);
        if (isTclSymbol(name)) {
            (isWeak ? linkage.weakImports : linkage.imports).push_back(name);
        }
    }
    if (searchesCode || linkage.usesTcl()) {
        const std::optional<Abi> accepted = findAcceptedAbi(image, linkage.usesTcl());
        linkage.abi = accepted.value_or(Abi::none);
        linkage.hasStubs = accepted.has_value();
        linkage.takesAnyTable = accepted == Abi::none;
    }
    if (linkage.abi == Abi::none && linkage.usesTcl()) {
        linkage.abi = abiOfNames(image, linkage.imports);
    }
    if (importsDlsym && linkage.abi != Abi::tcl9 && (searchesCode || linkage.usesTcl())) {
        std::ranges::copy_if(stringsStartingWith(image, "Tcl"), std::back_inserter(linkage.lookups),
                             isTclSymbol);
        if (!linkage.usesTcl() && !linkage.lookups.empty() && looksUpTcl8(image, linkage.lookups)) {
            linkage.onlyLooksUp = true;
            linkage.abi = Abi::tcl8;
        }
    }
    return linkage;
}

Abi inferAbi(const Image& image) {
    const Program program(image);
    const Scratch scratch;
    const Graph graph = traceDataFlow(program);
    const TableUse use = findTableUse(program, graph, Abi::tcl9);

    for (const Call& call : graph.calls) {
        // Tcl 9's header puts its major version in the second byte of this argument.
        if (isVersionCheck(call, program, graph) && call.arguments[2].isNumber()) {
            return (call.arguments[2].offset >> 8 & 0xFF) >= 9 ? Abi::tcl9 : Abi::tcl8;
        }
    }
    if (const Abi abi = signsInSlots(use.functions).abi(); abi != Abi::none) {
        return abi;
    }
    Signs signs;
    for (const TclCall& call : use.calls) {
        noteWidths(graph, call, signs);
    }
    noteReferenceCounts(graph, use.calls, signs);
    for (const Symbol& import : program.imports) {
        signs.of8 |= abi::exportHas(import.name, abi::Attribute::macroIn9);
    }
    if (signs.of8 || signs.of9) {
        return signs.abi();
    }
    signs = signsInRequests(findRequests(program, graph, use.calls));
    if (signs.abi() == Abi::none && usesDroppedSlot(use.functions)) {
        return Abi::tcl8;
    }
    return signs.abi();
}

} // namespace tclshim::analysis
