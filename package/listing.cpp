#include "package/listing.hpp"

#include "host/built_ins.hpp"
#include "host/lists.hpp"
#include "package/index_reader.hpp"

#include <algorithm>

namespace tclshim::package {
namespace {

/// Adds those of the elements to the interpreter's result that it does not have.
int addToResult(Tcl_Interp* interp, const host::Ref& result, std::set<std::string> elements) {
    Tcl_Obj* all = host::newList(host::elementsOf(result));
    for (Tcl_Obj* known : host::elementsOf(result)) {
        elements.erase(std::string(host::text(known)));
    }
    for (const std::string& element : elements) {
        tcl9::Tcl_ListObjAppendElement(nullptr, all, host::newString(element));
    }
    host::setResult(interp, all);
    return TCL_OK;
}

} // namespace

bool isListing(host::Words words) {
    return (words.size() == 2 && host::isSubcommand(words, "names", 1)) ||
           (words.size() == 3 && host::isSubcommand(words, "versions", 2)) ||
           (words.size() == 4 && host::isSubcommand(words, "ifneeded", 1));
}

int listAsTcl86(const host::Original& original, Tcl_Interp* interp, host::Words words,
                SearchMemory& memory) {
    const int code = original(interp, words);
    const host::Ref result(host::result(interp));
    if (code != TCL_OK || memory.summaries.empty() ||
        (words.size() == 4 && !host::text(result).empty())) {
        return code;
    }
    std::set<std::string> found;
    if (words.size() == 2) {
        for (const auto& [folder, indexes] : memory.summaries) {
            for (const IndexSummary& index : *indexes) {
                found.insert(index.packages.begin(), index.packages.end());
            }
        }
        std::erase_if(found,
                      [&memory](const auto& name) { return memory.forgotten.contains(name); });
        return addToResult(interp, result, std::move(found));
    }
    const Wanted wanted{interp, std::string(host::text(words[2])), {}};
    const Reach reach{host::Ref(host::peekVariable(interp, autoPathVariable)), true};
    Findings findings = search(wanted, reach, std::nullopt, memory);
    std::ranges::move(findings.modulesFor86, std::back_inserter(findings.for86));
    std::string script;
    for (const Offer& offer : findings.for86) {
        found.insert(offer.version);
        script = offer.version == host::text(words.back()) ? offer.script : script;
    }
    if (words.size() == 3) {
        return addToResult(interp, result, std::move(found));
    }
    host::setResult(interp, host::newString(script));
    return TCL_OK;
}

} // namespace tclshim::package
