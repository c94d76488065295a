#include "analysis/obj_types/proof.hpp"

#include "analysis/obj_types/references.hpp"

#include <algorithm>

namespace tclshim::analysis {
namespace {

std::string placeOf(Address address) {
    return " at " + hexadecimal(address);
}

class Prover : TypeContext {
public:
    Prover(const TypeContext& context, const std::set<Address>& types, Analysis& analysis)
        : TypeContext(context), types_(types), analysis_(analysis) {
        for (const Address type : types) {
            for (const Address field : {type::freeProc, type::dupProc, type::updateProc}) {
                if (const Pointer* procedure = program.pointerAt(type + field)) {
                    voidFunctions_.insert(procedure->target);
                }
            }
        }
    }

    void run() {
        const TypePointers unguarded(*this, types_, voidFunctions_, false);
        describeTypes(*this, unguarded, types_, analysis_);
        if (analysis_.abi == Abi::tcl9) {
            return;
        }
        std::string& reason = analysis_.unprovenTypeUse;
        reason = findUnfitType(unguarded);
        const bool mayMakeShadows = !reason.empty();
        if (!mayMakeShadows) {
            reason = findNoticingLoad(unguarded);
        }
        if (!reason.empty()) {
            guard(mayMakeShadows || !std::ranges::all_of(analysis_.objTypes, &ObjType::canStay));
        }
    }

private:
    /// Looks for a sign that the binary has a Tcl_ObjType which can neither move nor stay.
    std::string findUnfitType(const TypePointers& pointers) const {
        if (!analysis_.doubts.empty()) {
            return analysis_.doubts.front();
        }
        for (const ObjType& type : analysis_.objTypes) {
            if (analysis_.hasRun && !type.canStay) {
                return "may have used its Tcl_ObjType" + placeOf(type.address) +
                       " before Tcl starts";
            }
            if (!type.isMovable && !type.canStay) {
                return "has a Tcl_ObjType" + placeOf(type.address) +
                       " that cannot be proven safe to move";
            }
        }
        if (!analysis_.importedTypes.empty()) {
            return "uses the Tcl_ObjType " + analysis_.importedTypes.front() +
                   " of another library";
        }
        for (const auto& [access, isKnown, offset] : typePtrs) {
            if (access->isStore && pointers.isUnproven(access->value) &&
                (isKnown || setsInternalRep(*access))) {
                return "stores an unknown Tcl_ObjType" + placeOf(access->instruction);
            }
        }
        for (const Address suspect : suspects) {
            if (!types_.contains(suspect)) {
                return "has what may be a Tcl_ObjType" + placeOf(suspect);
            }
        }
        if (const std::optional<Address> procedure = findStrayUpdateProc()) {
            return "has an updateStringProc" + placeOf(*procedure) + " for an unknown Tcl_ObjType";
        }
        return analysis_.hasUnlistedTypes ? "hands Tcl an unknown Tcl_ObjType" : "";
    }

    /// Whether a store in what may be a Tcl_Obj looks like a part of giving it a representation.
    bool setsInternalRep(const Access& store) const {
        const NodeId node = store.pointer.node;
        return (footprints[node].storesInternalRep() || objects.mayBePassed(node)) &&
               mayBeType(store.value);
    }

    /// Whether the code uses a value in no way that rules out a Tcl_ObjType.
    bool mayBeType(Value value) const {
        return value.offset != 0 ||
               (!objects.isKnown(value.node) && !footprints[value.node].hasSmallField);
    }

    /// A function that makes a Tcl_Obj's string, and whose address is taken outside the known
    /// types.
    std::optional<Address> findStrayUpdateProc() const {
        for (const std::vector<Pointer>* pointers : {&graph.pointers, &program.pointers}) {
            for (const auto& [site, target, kind] : *pointers) {
                if (!program.isCode(target) || types_.contains(site - type::updateProc)) {
                    continue;
                }
                const NodeId value = graph.parameterOf(target, 0);
                if (objects.isPossible(value) && footprints[value].makesString() &&
                    kind != Pointer::Kind::binding) {
                    return target;
                }
            }
        }
        return std::nullopt;
    }

    /// Looks for a use of a typePtr that would go wrong if another library had put a shadow there.
    std::string findNoticingLoad(const TypePointers& pointers) const {
        for (const auto& [access, isKnown, offset] : typePtrs) {
            // An exposed value that has also been put to use is only left over in its register.
            const NodeId value = access->value.node;
            if (isKnown && !access->isStore && access->width == 8 && access->blockSize == 0 &&
                (pointers.does(value, TypePointers::notices) ||
                 (pointers.does(value, TypePointers::exposes) &&
                  !pointers.does(value, TypePointers::uses)))) {
                return "depends on the address in the typePtr that it reads" +
                       placeOf(access->instruction);
            }
        }
        const bool movesTypes = !std::ranges::all_of(analysis_.objTypes, &ObjType::canStay);
        for (const auto& [call, signature] : calls) {
            if (movesTypes && signature.result.is(abi::Base::objType, 1) &&
                pointers.isUnproven({call->result})) {
                return "looks up a Tcl_ObjType that may be its own";
            }
        }
        return "";
    }

    bool needsGuard(const Access& access, const TypePointers& pointers) const {
        const NodeId value = access.value.node;
        if (access.blockSize != 0 && !access.isStore) { // No guard can change what this reads.
            return pointers.does(value, TypePointers::compares);
        }
        if (access.blockSize != 0 && !objects.isKnown(access.pointer.node) &&
            graph.kindOf(access.value) == Node::Kind::load &&
            graph.inputsOf(value)[0].offset == object::type) {
            return false; // One struct is copied to another, with any shadow as it is.
        }
        if (!analysis_.doubts.empty() || access.width != 8) {
            return !access.value.isNumber();
        }
        return access.isStore
                   ? pointers.isUnproven(access.value)
                   : pointers.does(value, TypePointers::notices | TypePointers::exposes) ||
                         !pointers.does(value, TypePointers::uses);
    }

    /// Guards every access that is not proven harmless: those to known Tcl_Objs, and with
    /// `coversPossible`, those to all that may be one.
    void guard(bool coversPossible) {
        std::set<Address> staying;
        for (const ObjType& type : analysis_.objTypes) {
            if (type.canStay) {
                staying.insert(type.address);
            }
        }
        const TypePointers pointers(*this, staying, voidFunctions_, true);
        std::vector<bool> isCalled(graph.nodes.size());
        for (const Call& call : graph.calls) {
            isCalled[call.callee.node] = call.callee.node >= fixedNodeCount;
        }
        std::vector<GuardedAccess> accesses;
        for (const auto& [access, isKnown, offset] : typePtrs) {
            if ((isKnown || (coversPossible && mayBeType(access->value))) &&
                !isCalled[access->value.node] && needsGuard(*access, pointers)) {
                accesses.push_back({access->instruction, access->displacement + offset,
                                    access->blockSize, access->isStore,
                                    isKnown && access->pointer.offset + offset == object::type});
            }
        }
        std::ranges::stable_sort(accesses, {}, &GuardedAccess::instruction);
        analysis_.guards = processorOf(program.image)
                               .guard(program, graph.codeMap, accesses, analysis_.unguardable);
    }

    const std::set<Address>& types_;
    Analysis& analysis_;
    std::set<Address> voidFunctions_;
};

} // namespace

void proveOrGuardTypes(const TypeContext& context, const std::set<Address>& types,
                       Analysis& analysis) {
    Prover(context, types, analysis).run();
}

} // namespace tclshim::analysis
