#include "analysis/analysis.hpp"

#include "analysis/flow/data_flow.hpp"
#include "analysis/libraries.hpp"
#include "analysis/obj_types/find_types.hpp"
#include "analysis/recipes/fit.hpp"
#include "analysis/tcl/catalogue.hpp"
#include "analysis/tcl/linkage.hpp"
#include "analysis/tcl/requests.hpp"
#include "analysis/tcl/roles.hpp"
#include "analysis/tcl/symbols.hpp"

#include <algorithm>
#include <set>

namespace tclshim::analysis {
namespace {

struct Member {
    const Library* library;
    Linkage linkage;
};

/// A binary, and those of its libraries that use Tcl.
struct Group {
    std::vector<Member> members;
    Abi abi = Abi::none;
    bool isAmbiguous = false;
    Recipes recipes = {};
};

bool hasInitFunction(const Image& image) {
    return std::ranges::any_of(image.symbols(), isInitFunction);
}

/// A stub library leaves no trace among the symbols, and reading all code to find one is too slow.
bool mayHoldStubs(const Library& library) {
    const std::string name = library.path.filename();
    return !library.isFromSystem() || name.find("tcl") != std::string::npos ||
           name.find("tk") != std::string::npos;
}

void settleAbi(Group& group, Abi assumed) {
    bool usesTcl = false;
    for (const auto& [library, linkage] : group.members) {
        usesTcl |= linkage.usesTcl();
        group.abi = group.abi == Abi::none ? linkage.abi : group.abi;
    }
    for (const auto& [library, linkage] : group.members) {
        if (group.abi == Abi::none && (linkage.hasStubs || linkage.importsTcl())) {
            group.abi = inferAbi(library->image);
        }
    }
    if (usesTcl && group.abi == Abi::none) {
        group.abi = assumed;
        group.isAmbiguous = assumed == Abi::tcl9;
    }
}

/// An old binary may get a function that only Tcl 9 has from another library. Takes any that this
/// library supplies off the binary's imports, and returns whether there was one.
bool takeBackports(const Library& library, Linkage& binary) {
    const auto isSupplied = [&library](std::string_view name) {
        return !isExported(Abi::tcl8, name) &&
               std::ranges::any_of(library.image.symbols(), [name](const Symbol& symbol) {
                   return !symbol.isImport && symbol.name == name;
               });
    };
    return binary.abi == Abi::tcl8 && std::erase_if(binary.imports, isSupplied) != 0;
}

std::vector<Member> membersAmong(std::span<const Library> libraries) {
    const Library& binary = libraries.front();
    if (abiOfLibrary(binary.image.soname()) != Abi::none) { // It is Tcl itself.
        return {{&binary, {}}};
    }
    std::vector<Member> members{{&binary, readLinkage(binary.image, true)}};
    const Linkage& own = members.front().linkage;
    const bool needsHelp = own.sharesStubs || (!own.usesTcl() && hasInitFunction(binary.image));
    for (const Library& library : libraries.subspan(1)) {
        Linkage linkage = readLinkage(library.image, needsHelp || mayHoldStubs(library));
        if (takeBackports(library, members.front().linkage) || linkage.usesTcl()) {
            members.push_back({&library, std::move(linkage)});
        }
    }
    return members;
}

Group gather(std::span<const Library> libraries, Abi assumed) {
    Group group{membersAmong(libraries)};
    settleAbi(group, assumed);
    return group;
}

void readNames(const Program& program, Analysis& analysis) {
    for (const Symbol& symbol : program.symbols) {
        if (isInitFunction(symbol) && abiOfLibrary(program.image.soname()) == Abi::none) {
            analysis.initFunctions.emplace_back(symbol.name);
        }
        analysis.hasOwnTcl |=
            analysis.isProgram && !symbol.isImport && symbol.name == "Tcl_CreateInterp";
        analysis.namesTk |= symbol.isImport && isTkSymbol(symbol.name);
    }
    std::ranges::sort(analysis.initFunctions);
    analysis.needed.assign(program.image.needed().begin(), program.image.needed().end());
    analysis.namesTk |= std::ranges::any_of(analysis.needed, isTkLibrary);
}

void listFunctions(std::vector<Function> functions, Analysis& analysis) {
    for (const std::string& name : analysis.imports) {
        if (const std::optional<Function> function = findExport(analysis.abi, name)) {
            functions.push_back(*function);
        }
    }
    std::ranges::sort(functions, {},
                      [](const Function& f) { return std::pair(f.table, f.number); });
    functions.erase(std::unique(functions.begin(), functions.end()), functions.end());
    for (const Function& function : functions) {
        if (analysis.abi != Abi::tcl9 && !function.name.empty()) {
            analysis.slots.push_back(&abi::slotsOf(function.table)[function.number]);
        }
    }
    analysis.functions = std::move(functions);
}

/// Code that is built with -mcmodel=large finds its functions and data by adding numbers to its own
/// address.
bool hasLargeCodeModel(const Program& program, const Graph& graph) {
    const auto isCounted = [&](Value pointer) {
        const std::optional<Address> start = graph.addressOf({pointer.node});
        return start && program.isCode(*start) && !program.isCode(*start + pointer.offset);
    };
    return std::ranges::any_of(graph.accesses, isCounted, &Access::pointer);
}

void readCode(const Program& program, const SharedFacts& shared, Recipes recipes,
              Analysis& analysis) {
    const Scratch scratch;
    Graph graph = traceDataFlow(program);
    TableUse use = findTableUse(program, graph, analysis.abi);
    listFunctions(std::move(use.functions), analysis);
    analysis.optionalFunctions = std::move(use.optionalFunctions);
    analysis.usesTkTables = use.usesTk;
    analysis.callsEmptySlot = use.callsEmptySlot;
    analysis.requests = findRequests(program, graph, use.calls);
    const std::vector<PrivateAccess> accesses = findPrivateAccesses(program, graph, use.calls);
    analysis.privateFields = fieldsOf(accesses);
    if (analysis.abi == Abi::tcl8) {
        analysis.fit = fitRecipe(recipes, program, graph, use, accesses);
    }

    if (!graph.isComplete) {
        analysis.doubts.emplace_back("has code that is too tangled to follow");
        analysis.hasUnlistedTypes = true;
    }
    if (hasLargeCodeModel(program, graph)) {
        analysis.doubts.emplace_back("is built for the large code model, which cannot be followed");
        analysis.hasUnlistedTypes = true;
    }
    findObjTypes(program, graph, use.calls, shared, analysis);
    if (analysis.hasStubs && !use.foundTable) {
        analysis.doubts.emplace_back("holds a stub library whose table was not found");
    }
    if (use.isIncomplete) {
        analysis.doubts.emplace_back("uses a table in a way that cannot be followed");
    }
}

Analysis analyseMember(const Member& member, const Group& group, const SharedFacts& shared) {
    const Linkage& linkage = member.linkage;
    Analysis analysis;
    analysis.path = member.library->path;
    analysis.isProgram = member.library->image.isProgram();
    analysis.hasRun = member.library->hasRun || analysis.isProgram;
    analysis.abi = linkage.abi == Abi::none ? group.abi : linkage.abi;
    analysis.isAbiAmbiguous = group.isAmbiguous;
    analysis.hasStubs = linkage.hasStubs;
    analysis.takesAnyTable = linkage.takesAnyTable;
    analysis.imports = linkage.importsFrom(analysis.abi);
    const std::set<std::string> lookups(linkage.lookups.begin(), linkage.lookups.end());
    analysis.lookups.assign(lookups.begin(), lookups.end());
    if (linkage.onlyLooksUp) {
        analysis.doubts.emplace_back("finds Tcl only with dlsym, which cannot be followed");
    }

    const Program program(member.library->image);
    readNames(program, analysis);
    if (analysis.abi != Abi::none) {
        readCode(program, shared, group.recipes, analysis);
    }
    return analysis;
}

SymbolSet typeSymbolsOf(std::span<const Analysis> analyses) {
    SymbolSet symbols;
    for (const Analysis& analysis : analyses) {
        for (const ObjType& type : analysis.objTypes) {
            symbols.insert(type.symbol);
        }
        symbols.insert(analysis.importedTypes.begin(), analysis.importedTypes.end());
    }
    symbols.erase("");
    return symbols;
}

/// One library may hold a type, or point to it, while only another shows what it is.
void shareTypes(const Group& group, std::span<Analysis> analyses) {
    const SymbolSet all = typeSymbolsOf(analyses);
    for (std::size_t i = 0; i < analyses.size() && !all.empty(); ++i) {
        const SymbolSet own = typeSymbolsOf(analyses.subspan(i, 1));
        const auto isNews = [&](const Symbol& symbol) {
            return all.contains(symbol.name) && !own.contains(symbol.name);
        };
        if (std::ranges::any_of(group.members[i].library->image.symbols(), isNews)) {
            analyses[i] = analyseMember(group.members[i], group, {all, {}});
        }
    }
}

/// Whether a library calls no Tcl function, yet may have been written to handle a binary's Tcl_Objs
/// or to hold its Tcl_ObjTypes. Reading and writing their fields needs nothing from Tcl.
bool maySilentlyHelp(const Library& library, std::span<const Member> members) {
    return mayHoldStubs(library) && abiOfLibrary(library.image.soname()) == Abi::none &&
           std::ranges::count(members, &library, &Member::library) == 0;
}

/// Adds those of such libraries that turn out to have a Tcl_ObjType, or to use a typePtr.
void addSilentHelpers(std::span<const Library> libraries, const Group& group,
                      std::vector<Analysis>& analyses) {
    for (const Library& library : libraries) {
        if (!maySilentlyHelp(library, group.members)) {
            continue;
        }
        SharedFacts shared{typeSymbolsOf(analyses), {}};
        bool getsTypes = false;
        for (const Analysis& analysis : analyses) {
            shared.objectArguments.insert(analysis.objectArguments.begin(),
                                          analysis.objectArguments.end());
            getsTypes |= analysis.hasUnlistedTypes || !analysis.importedTypes.empty();
        }
        const auto takesObject = [&shared](const Symbol& symbol) {
            const auto argument = shared.objectArguments.lower_bound({std::string(symbol.name), 0});
            return !symbol.isImport && argument != shared.objectArguments.end() &&
                   argument->first == symbol.name;
        };
        if (!getsTypes && std::ranges::none_of(library.image.symbols(), takesObject)) {
            continue;
        }
        Analysis helper = analyseMember({&library, {}}, group, shared);
        if (!helper.objTypes.empty() || helper.guards.accessCount != 0) {
            analyses.push_back(std::move(helper));
        }
    }
}

} // namespace

Abi identifyAlone(const Image& image) {
    return abiOfLibrary(image.soname()) == Abi::none ? readLinkage(image, true).abi : Abi::none;
}

Abi identify(std::span<const Library> libraries, Abi assumed) {
    return gather(libraries, assumed).abi;
}

Abi identify(const std::filesystem::path& path) {
    // Most binaries settle it themselves, and their libraries need not be opened.
    const Abi own = identifyAlone(Image(path));
    return own != Abi::none ? own : identify(findDependencies(path).libraries, Abi::tcl9);
}

std::vector<Library> withHelpersOnly(std::span<const Library> libraries) {
    std::vector<Library> kept;
    const std::vector<Member> members = membersAmong(libraries);
    std::ranges::copy_if(libraries, std::back_inserter(kept), [&members](const Library& library) {
        return std::ranges::count(members, &library, &Member::library) != 0 ||
               maySilentlyHelp(library, members);
    });
    return kept;
}

Analysis analyse(std::span<const Library> libraries, Abi assumed, Recipes recipes) {
    Group group = gather(libraries, assumed);
    group.recipes = recipes;
    std::vector<Analysis> analyses;
    for (const Member& member : group.members) {
        analyses.push_back(analyseMember(member, group, {}));
    }
    shareTypes(group, analyses);
    if (group.abi == Abi::tcl8 || group.abi == Abi::tclshim) {
        addSilentHelpers(libraries, group, analyses);
    }

    Analysis analysis = std::move(analyses.front());
    std::move(analyses.begin() + 1, analyses.end(), std::back_inserter(analysis.helpers));
    return analysis;
}

Analysis analyse(const std::filesystem::path& path, Recipes recipes, Accept accept) {
    Dependencies dependencies = findDependencies(path, accept);
    Analysis analysis = analyse(dependencies.libraries, Abi::tcl9, recipes);
    analysis.missing = std::move(dependencies.missing);
    return analysis;
}

} // namespace tclshim::analysis
