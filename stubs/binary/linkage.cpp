#include "stubs/binary/linkage.hpp"

#include "stubs/binary/data_flow.hpp"
#include "stubs/binary/roles.hpp"
#include "stubs/binary/symbols.hpp"

#include <algorithm>

namespace tclshim::binary {
namespace {

// Tcl 9's stub library also holds Tcl 8's magic number, and tclshim's holds both.
Abi abiOfStubs(const Image& image) {
    bool has8 = false;
    bool has9 = false;
    constexpr std::string_view commonEnd = "\xA3\xFC";
    for (const Range range : image.code()) {
        const std::string_view bytes = image.bytesOf(range);
        for (std::size_t at = bytes.find(commonEnd, 2); at != std::string_view::npos;
             at = bytes.find(commonEnd, at + 1)) {
            const auto word = image.read<std::int32_t>(range.start + at - 2);
            if (word == abi::magicUtf32) {
                return Abi::tclshim;
            }
            has8 |= word == abi::magic8;
            has9 |= word == abi::magic9;
        }
    }
    if (has9) {
        return Abi::tcl9;
    }
    return has8 ? Abi::tcl8 : Abi::none;
}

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

struct Signs {
    bool of8 = false;
    bool of9 = false;
};

void noteWidths(const Graph& graph, const TclCall& call, Signs& signs) {
    for (std::size_t i = 0; i < argumentCount; ++i) {
        const Value argument = call.call->arguments[i];
        if (call.signature.parameters[i] == "Tcl_Size") {
            for (const Value origin : graph.originsOf(argument)) {
                signs.of8 |= origin == Value{narrowNode, -1};
                signs.of9 |= origin == Value{zeroNode, -1};
            }
        } else if (call.signature.parameters[i] == "Tcl_Size*") {
            signs.of8 |= argument.node == frameNode && argument.offset % 8 != 0;
        }
    }
}

void noteReferenceCounts(const Graph& graph, std::span<const TclCall> calls, Signs& signs) {
    const std::vector<bool> objects = findObjects(graph, calls);
    for (const Access& access : graph.accesses) {
        if (access.isStore && objects[access.pointer.node] &&
            access.pointer.offset == object::refCount) {
            signs.of8 |= access.width == 4;
            signs.of9 |= access.width == 8;
        }
    }
}

} // namespace

Linkage readLinkage(const Image& image, bool searchesCode) {
    Linkage linkage;
    for (const std::string_view name : image.imports()) {
        linkage.sharesStubs |= isTableVariable(name);
        if (isTclSymbol(name)) {
            linkage.imports.push_back(name);
        }
    }
    std::ranges::sort(linkage.imports);
    linkage.imports.erase(std::unique(linkage.imports.begin(), linkage.imports.end()),
                          linkage.imports.end());
    if (searchesCode || linkage.usesTcl()) {
        linkage.abi = abiOfStubs(image);
        linkage.hasStubs = linkage.abi != Abi::none;
    }
    if (!linkage.hasStubs && linkage.usesTcl()) {
        linkage.abi = abiOfNames(image, linkage.imports);
    }
    return linkage;
}

Abi inferAbi(const Image& image) {
    const Program program(image);
    const Scratch scratch;
    const Graph graph = traceDataFlow(program);
    const Array<TclCall> calls = findTableUse(program, graph, Abi::tcl9).calls;

    Signs signs;
    for (const Call& call : graph.calls) {
        // Tcl 9's header puts its major version in the second byte of this argument.
        if (importCalledBy(call, program, graph) == "Tcl_PkgInitStubsCheck" &&
            call.arguments[2].isNumber()) {
            return (call.arguments[2].offset >> 8 & 0xFF) >= 9 ? Abi::tcl9 : Abi::tcl8;
        }
    }
    for (const TclCall& call : calls) {
        noteWidths(graph, call, signs);
    }
    noteReferenceCounts(graph, calls, signs);
    for (const Symbol& import : program.imports) { // Tcl 9's header hides these behind macros.
        signs.of8 |= import.name == "Tcl_GetString" || import.name == "Tcl_PkgProvide" ||
                     import.name == "Tcl_PkgRequire";
    }
    if (signs.of8 == signs.of9) {
        return Abi::none;
    }
    return signs.of8 ? Abi::tcl8 : Abi::tcl9;
}

} // namespace tclshim::binary
