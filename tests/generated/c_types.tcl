# The C text that declares a Tcl_ObjType, fills it in and defines its procedures.
#
# The "holder" is the C object that contains the Tcl_ObjType: the struct itself, an array of three,
# a record with other members, or an array of three such records.

namespace eval c {}

# Returns the C expression for the holder, in the module that declares it or imports its symbol.
proc c::holder {type} {
    dict with type {}
    expr {$when eq "lazily" ? "(*${id}Ready())" : [unfilledHolder $type]}
}

proc c::unfilledHolder {type} {
    dict with type {}
    switch $storage {
        static - exported - thread - inline {return ${id}Store}
        template {return ${id}Traits<long>::store}
        local - threadData {return (*${id}Find())}
        default {return (*${id}Store)}
    }
}

# Returns the C expression for a Tcl_ObjType in a holder. The index counts only in an array.
proc c::member {type holder index} {
    switch [dict get $type shape] {
        alone {return $holder}
        array {return $holder\[$index\]}
        records {return $holder\[$index\].type}
        default {return $holder.type}
    }
}

proc c::address {type} {
    return (&[member $type [holder $type] [dict get $type index]])
}

proc c::isInRecord {type} {
    string match record* [dict get $type shape]
}

proc c::indices {type} {
    expr {[dict get $type shape] in {array records} ? {0 1 2} : 0}
}

# Returns the C expression for the record around the Tcl_ObjType of a Tcl_Obj.
proc c::recordOf {type obj} {
    set record [dict get $type id]Record
    return "(($record *) ((char *) $obj->typePtr - offsetof($record, type)))"
}

# Returns the C expression for the number in a Tcl_Obj's internal representation.
proc c::number {type obj} {
    switch [dict get $type representation] {
        longValue {return $obj->internalRep.longValue}
        doubleValue {return "(long) $obj->internalRep.doubleValue"}
        twoPtrValue {return "(long) $obj->internalRep.twoPtrValue.ptr2"}
        tclObj {return "atol(Tcl_GetString((Tcl_Obj *) $obj->internalRep.otherValuePtr))"}
        allocated {return "*(long *) $obj->internalRep.otherValuePtr"}
    }
}

# Returns the statements that put a number in an internal representation that holds nothing yet.
proc c::setNumber {type obj number} {
    set rep $obj->internalRep
    switch [dict get $type representation] {
        longValue {return "$rep.longValue = $number;"}
        doubleValue {return "$rep.doubleValue = $number;"}
        twoPtrValue {return "$rep.twoPtrValue.ptr1 = NULL; $rep.twoPtrValue.ptr2 = (void *) ($number);"}
        tclObj {
            return "$rep.otherValuePtr = Tcl_NewWideIntObj($number); Tcl_IncrRefCount((Tcl_Obj *) $rep.otherValuePtr);"
        }
        allocated {
            return "$rep.otherValuePtr = ckalloc(sizeof(long)); *(long *) $rep.otherValuePtr = $number;"
        }
    }
}

# Returns a dictionary from each procedure member of the Tcl_ObjType to its function or NULL.
proc c::procedures {type} {
    dict with type {}
    dict create \
        freeIntRepProc [expr {$hasFree ? "${id}Free" : "NULL"}] \
        dupIntRepProc [expr {$hasDup ? "${id}Dup" : "NULL"}] \
        updateStringProc [expr {$hasUpdate && !$inheritsUpdate ? "${id}Update" : "NULL"}] \
        setFromAnyProc [expr {$hasFromAny ? "${id}FromAny" : "NULL"}]
}

proc c::typeName {type index} {
    return [dict get $type id]-type$index
}

proc c::typeInitializer {type name} {
    return "{\"$name\", [join [dict values [procedures $type]] {, }]}"
}

proc c::holderInitializer {type} {
    set items [lmap index [indices $type] {
        set item [typeInitializer $type [typeName $type $index]]
        set rest "\"label$index\", {FILLER}, 0"
        switch [dict get $type shape] {
            recordStart {set item "{$item, $rest}"}
            recordMiddle - records {set item "{7, $item, $rest}"}
        }
        set item
    }]
    expr {[llength $items] == 1 ? [lindex $items 0] : "{[join $items {, }]}"}
}

# What every module that uses the Tcl_ObjType sees, as if from a header.
proc c::typedefs {type} {
    dict with type {}
    set element Tcl_ObjType
    if {[isInRecord $type]} {
        set element ${id}Record
        set before [expr {$shape eq "recordStart" ? "" : "long serial; "}]
        emit {
            typedef struct { ${before}Tcl_ObjType type; const char *label, *notes[8]; long uses; } $element;
        }
    }
    set bounds [expr {$shape in {array records} ? {[3]} : ""}]
    emit {typedef $element ${id}Holder$bounds;}
    if {$storage eq "exported" || $sharing eq "symbol"} {
        emit {extern EXPORT [storeDeclaration $type];}
    }
}

proc c::storeDeclaration {type} {
    dict with type {}
    set thread [expr {$storage eq "thread" ? "__thread " : ""}]
    set const [expr {$isConst ? "const " : ""}]
    set pointer [expr {$storage in {ckalloc malloc calloc new} ? "*" : ""}]
    return "$thread$const${id}Holder $pointer${id}Store"
}

# Defines the holder, the function that fills it in, and the procedures.
proc c::defineType {type} {
    dict with type {}
    set scope [expr {$sharing eq "header" ? "inline" : "static"}]
    emit {$scope int ${id}Frees, ${id}Dups, ${id}Updates;}
    foreach {field prototype} {
        freeIntRepProc {void %s(Tcl_Obj *)}
        dupIntRepProc {void %s(Tcl_Obj *, Tcl_Obj *)}
        updateStringProc {void %s(Tcl_Obj *)}
        setFromAnyProc {int %s(Tcl_Interp *, Tcl_Obj *)}
    } {
        set function [dict get [procedures $type] $field]
        if {$function ne "NULL"} {
            emit {$scope [format $prototype $function];}
        }
    }
    defineHolder $type
    if {$when ne "never"} {
        defineFilling $type
    }
    defineProcedures $type $scope
}

# Tcl 9 takes what follows an old Tcl_ObjType for a version and for list procedures. A compiler
# often leaves zeros there, which hide the fault, so most holders lie tightly between two other
# variables. There are two because some compilers reverse the order.
proc c::defineHolder {type} {
    dict with type {}
    set const [expr {$isConst ? "const " : ""}]
    set value [expr {$filling eq "initializer" ? " = [holderInitializer $type]" : ""}]
    set isPacked [expr {$hasNeighbours && $storage in {static exported thread}}]
    set packed [expr {$isPacked ? " PACKED KEPT" : ""}]
    set neighbour "static [expr {$storage eq "thread" ? "__thread " : ""}]const char *$const"
    set notes [expr {$filling eq "initializer" ? " = {FILLER}" : ""}]
    if {$isPacked} {
        emit {$neighbour${id}Before[8] PACKED KEPT$notes;}
    }
    switch $storage {
        inline {emit {inline [storeDeclaration $type]$value;}}
        template {
            emit {
                template <class T> struct ${id}Traits { static $const${id}Holder store; };
                template <class T> $const${id}Holder ${id}Traits<T>::store$value;
            }
        }
        local {
            emit {static $const${id}Holder *${id}Find(void) { static $const${id}Holder store$value; return &store; }}
        }
        threadData {
            emit {
                static Tcl_ThreadDataKey ${id}Key;
                static ${id}Holder *${id}Find(void) { return (${id}Holder *) Tcl_GetThreadData(&${id}Key, sizeof(${id}Holder)); }
            }
        }
        default {
            set scope [expr {$storage eq "exported" || $sharing eq "symbol" ? "" : "static "}]
            emit {$scope[storeDeclaration $type]$packed$value;}
        }
    }
    if {$isPacked} {
        emit {$neighbour${id}After[8] PACKED KEPT$notes;}
    }
}

# Defines the function that fills the holder in at run time, and whatever calls it lazily or as a
# constructor.
proc c::defineFilling {type} {
    dict with type {}
    if {$filling in {assignment memcpy}} {
        emit {static const Tcl_ObjType ${id}Base = [typeInitializer $type $id-base];}
    }
    set holder [unfilledHolder $type]
    set size "sizeof(${id}Holder)"
    block {static void ${id}Fill(void)} {
        set allocations [dict create ckalloc ckalloc($size) malloc malloc($size) \
                             calloc "calloc(1, $size)" new "new ${id}Holder"]
        if {[dict exists $allocations $storage]} {
            set allocation [dict get $allocations $storage]
            emit {${id}Store = (${id}Holder *) $allocation;}
            if {$hasNeighbours} {
                emit {static void *volatile next; next = memset((void *) $allocation, 'x', $size);}
            }
        } elseif {$hasNeighbours && $storage in {static exported thread}} {
            emit {memset(${id}Before, 'x', sizeof ${id}Before); memset(${id}After, 'x', sizeof ${id}After);}
        }
        foreach i [indices $type] {
            fillType $type [member $type $holder $i] [typeName $type $i]
            if {[isInRecord $type]} {
                set record [expr {$shape eq "records" ? "$holder\[$i\]" : $holder}]
                emit {$record.label = "label$i"; $record.uses = 0; memset($record.notes, 'x', sizeof $record.notes);}
            }
        }
    }
    switch $when {
        lazily {
            emit {static ${id}Holder *${id}Ready(void) { [fillOnce $type] return &$holder; }}
        }
        constructor {emit {AT_LOAD(${id}Construct, ${id}Fill())}}
    }
}

# Returns the statements that fill the holder in the first time that they run.
proc c::fillOnce {type} {
    dict with type {}
    set thread [expr {$isPerThread ? "__thread " : ""}]
    expand {static ${thread}int ${id}IsFilled; if (!${id}IsFilled) { ${id}IsFilled = 1; ${id}Fill(); }}
}

proc c::fillType {type target name} {
    dict with type {}
    switch $filling {
        assignment {emit {$target = ${id}Base;}}
        memcpy {emit {memcpy(&$target, &${id}Base, sizeof(Tcl_ObjType));}}
        fromTcl {emit {$target = *Tcl_GetObjType("$original");}}
    }
    emit {$target.name = "$name"; CLEAR_VERSION($target);}
    if {$filling in {fields fromTcl}} {
        dict for {field function} [procedures $type] {
            if {$field ne "updateStringProc" || !$inheritsUpdate} {
                emit {$target.$field = $function;}
            }
        }
    }
}

proc c::defineProcedures {type scope} {
    dict with type {}
    if {$hasFree} {
        block {$scope void ${id}Free(Tcl_Obj *obj)} {
            emit {${id}Frees++;}
            switch $representation {
                allocated {emit {ckfree((char *) obj->internalRep.otherValuePtr);}}
                tclObj {emit {Tcl_DecrRefCount((Tcl_Obj *) obj->internalRep.otherValuePtr);}}
            }
            if {$freeClearsType} {
                emit {obj->typePtr = NULL;}
            }
        }
    }
    if {$hasDup} {
        emit {
            $scope void ${id}Dup(Tcl_Obj *source, Tcl_Obj *copy) {
                ${id}Dups++;
                [setNumber $type copy [number $type source]]
                copy->typePtr = [expr {$dupTakes eq "source" ? "source->typePtr" : [address $type]}];
            }
        }
    }
    if {$hasUpdate && !$inheritsUpdate} {
        defineUpdate $type "$scope void ${id}Update" [label $type]
    }
    if {$isRewritten} {
        defineUpdate $type "static void ${id}OtherUpdate" {"rewritten"}
    }
    if {$hasFromAny} {
        emit {
            $scope int ${id}FromAny(Tcl_Interp *interp, Tcl_Obj *obj) {
                long n = atol(Tcl_GetString(obj));
                FREE_REP(obj);
                [setNumber $type obj n]
                obj->typePtr = [address $type];
                return TCL_OK;
            }
        }
    }
}

# Returns the C expression for the word that follows the number in the string of `obj`.
proc c::label {type} {
    dict with type {}
    switch $labelledBy {
        literal {return \"$id-things\"}
        name {return obj->typePtr->name}
    }
    if {[isInRecord $type]} {
        return [recordOf $type obj]->label
    }
    return "&\"xyz\"\[obj->typePtr - [holder $type]\]"
}

proc c::defineUpdate {type head label} {
    dict with type {}
    block {${head}(Tcl_Obj *obj)} {
        emit {
            char text[48];
            int length = sprintf(text, "%ld %s", [number $type obj], $label);
            obj->bytes = strcpy((char *) ckalloc(length + 1), text);
            obj->length = length;
            ${id}Updates++;
        }
        if {[isInRecord $type] && !$isConst && $labelledBy eq "position"} {
            emit {[recordOf $type obj]->uses++;}
        }
    }
}

# Returns a dictionary from a command's name to its body, for the commands that only the module that
# declares the Tcl_ObjType can have.
proc c::ownerCommands {type} {
    dict with type {}
    set commands {}
    if {$printsCounts} {
        set uses 0
        if {[isInRecord $type]} {
            set uses [holder $type][expr {$shape eq "records" ? "\[$index\]" : ""}].uses
        }
        dict set commands counts [expand {
            Tcl_SetObjResult(interp, Tcl_ObjPrintf("%d %d %d %ld", ${id}Frees, ${id}Dups, ${id}Updates, (long) $uses));
        }]
    }
    if {$isRewritten} {
        dict set commands rewrite [expand {[address $type]->updateStringProc = ${id}OtherUpdate;}]
    }
    # A sibling is another Tcl_ObjType with the same procedures.
    if {[hasSibling $type]} {
        set sibling [expr {$shape eq "alone" ? "${id}Base" : [member $type [holder $type] "n % 3"]}]
        dict set commands sibling [expand {
            long n = atol(Tcl_GetString(objv[1]));
            Tcl_Obj *obj = Tcl_ObjPrintf("%ld siblings", n);
            FREE_REP(obj);
            [setNumber $type obj n]
            obj->typePtr = &$sibling;
            [expr {$hasUpdate ? "Tcl_InvalidateStringRep(obj);" : ""}]
            Tcl_SetObjResult(interp, obj);
        }]
    }
    return $commands
}

proc c::hasSibling {type} {
    dict with type {}
    expr {$shape in {array records} || ($shape eq "alone" && $filling in {assignment memcpy})}
}
