# The C text with which a module reaches a Tcl_ObjType, stores it in Tcl_Objs and recognises it.
#
# Every function that needs the Tcl_ObjType has the parameters `interp` and `data`, which is the
# command's ClientData.

namespace eval c {}

# Defines the functions and commands of one use. `origin` is the module's own expression for the
# address of the Tcl_ObjType, and `isConstant` says whether a static initializer may hold that.
proc c::defineUse {use type origin isConstant} {
    set name [dict get $use name]
    set reached $origin
    foreach route [dict get $use routes] {
        set reached [defineRoute $route $name $type $reached $isConstant]
        set isConstant 0
    }
    defineAssign $use $type $reached
    defineIs $use $type $origin $reached
    defineNew $use
    defineConvert $use $type $reached

    set commands [dict create new [expand {
        Tcl_SetObjResult(interp, ${name}New(interp, data, atol(Tcl_GetString(objv[1]))));
    }] is [expand {
        Tcl_SetObjResult(interp, Tcl_ObjPrintf("%d, after %d hits", ${name}Is(interp, data, objv[1]), ${name}Hits));
    }]]
    foreach target [dict get $use targets] {
        emitText [targetPart $target definitions $name]
        set commands [dict merge $commands [targetPart $target commands $name]]
    }
    if {[dict get $use knowsTclTypes] ne "no"} {
        dict set commands kind [kindCommand $use]
    }
    defineCommands $name $commands [dict get $use isOneCommand] \
        [expr {"clientData" in [dict get $use routes] ? "${name}Data" : "NULL"}]
}

# Defines one step on the way to a Tcl_ObjType, which is `from` before the step. Returns the C
# expression for it after the step.
proc c::defineRoute {route name type from isConstant} {
    set parameters "Tcl_Interp *interp, ClientData data"
    switch $route {
        pointer {
            if {$isConstant} {
                emit {Type *${name}Pointer = $from;}
            } else {
                emit {static Type *${name}Pointer;}
                atInit {${name}Pointer = $from;}
            }
            return ${name}Pointer
        }
        constructedPointer {
            emit {static Type *${name}Early;}
            if {$isConstant} {
                emit {AT_LOAD(${name}Take, ${name}Early = $from)}
            } else {
                atInit {${name}Early = $from;}
            }
            return ${name}Early
        }
        table {
            emit {int ${name}Row = 1;}
            if {$isConstant} {
                emit {static Type *const ${name}Table[] = {NULL, $from, NULL};}
            } else {
                emit {static Type *${name}Table[3];}
                atInit {${name}Table[${name}Row] = $from;}
            }
            return ${name}Table\[${name}Row\]
        }
        getter {
            emit {NOINLINE Type *${name}Getter($parameters) { return $from; }}
            return "${name}Getter(interp, data)"
        }
        callback {
            emit {
                static void ${name}Supply($parameters, Type **out) { *out = $from; }
                void (*${name}Supplier)($parameters, Type **) = ${name}Supply;
                static Type *${name}Ask($parameters) { Type *type; ${name}Supplier(interp, data, &type); return type; }
            }
            return "${name}Ask(interp, data)"
        }
        method {
            emit {
                #ifdef __cplusplus
                struct ${name}Class { virtual Type *type($parameters) { return NULL; } };
                static struct ${name}Derived : ${name}Class { Type *type($parameters) override { return $from; } } ${name}Instance;
                #else
                static Type *${name}TypeMethod($parameters) { return $from; }
                static struct ${name}Class { int size; Type *(*type)($parameters); } ${name}Instance = {8, ${name}TypeMethod};
                #endif
                struct ${name}Class *${name}Object = &${name}Instance;
            }
            return "${name}Object->type(interp, data)"
        }
        clientData {
            atInit {ClientData ${name}Data = data = (ClientData) $from;}
            return "((Type *) data)"
        }
        hashTable {
            emit {static Tcl_HashTable ${name}Hash;}
            atInit {
                int ${name}IsNew;
                Tcl_InitHashTable(&${name}Hash, TCL_STRING_KEYS);
                Tcl_SetHashValue(Tcl_CreateHashEntry(&${name}Hash, "type", &${name}IsNew), $from);
            }
            return "((Type *) Tcl_GetHashValue(Tcl_FindHashEntry(&${name}Hash, \"type\")))"
        }
        registry {
            atInit {Tcl_RegisterObjType($from);}
            return [registered $type]
        }
        assocData {
            atInit {Tcl_SetAssocData(interp, "$name", NULL, (ClientData) $from);}
            return "((Type *) Tcl_GetAssocData(interp, \"$name\", NULL))"
        }
        otherValue {
            return [defineSample ${name}Sample $type $from]
        }
        lookalike {
            emit {static struct ${name}Like { int count; char *text; int length; Type *type; long more[2]; } *${name}Lookalike;}
            atInit {
                ${name}Lookalike = (struct ${name}Like *) ckalloc(sizeof *${name}Lookalike);
                ${name}Lookalike->count = 1;
                ${name}Lookalike->text = NULL;
                ${name}Lookalike->type = $from;
            }
            return ${name}Lookalike->type
        }
    }
}

proc c::registered {type} {
    return "Tcl_GetObjType(\"[typeName $type [dict get $type index]]\")"
}

# Defines a Tcl_Obj that has the Tcl_ObjType for ever. Returns the C expression for its typePtr.
proc c::defineSample {variable type from} {
    emit {static Tcl_Obj *$variable;}
    atInit {
        $variable = Tcl_NewStringObj("0", 1);
        Tcl_IncrRefCount($variable);
        [setNumber $type $variable 0]
        $variable->typePtr = $from;
    }
    return $variable->typePtr
}

# Defines the function that gives the Tcl_ObjType to a Tcl_Obj with no internal representation.
proc c::defineAssign {use type reached} {
    set name [dict get $use name]
    set storing [dict get $use storing]
    if {$storing in {setter callback}} {
        emit {static NOINLINE void ${name}Set(Tcl_Obj *obj, Type *type) { obj->typePtr = type; }}
    }
    if {$storing eq "callback"} {
        emit {void (*${name}Setter)(Tcl_Obj *, Type *) = ${name}Set;}
    }
    block {static [inlining $use]void ${name}Assign(Tcl_Interp *interp, ClientData data, Tcl_Obj *obj, long n)} {
        if {$storing ne "template"} {
            emit {[setNumber $type obj n]}
        }
        switch $storing {
            inline {emit {obj->typePtr = $reached;}}
            setter {emit {${name}Set(obj, $reached);}}
            callback {emit {${name}Setter(obj, $reached);}}
            otherModule {emit {SetType(obj, $reached);}}
            memcpy {emit {Type *type = $reached; memcpy(&obj->typePtr, &type, sizeof type);}}
            template {
                emit {
                    Tcl_Obj whole = *obj;
                    [setNumber $type (&whole) n]
                    whole.typePtr = $reached;
                    *obj = whole;
                }
            }
        }
    }
}

proc c::inlining {use} {
    dict get {free "" never "NOINLINE " always "INLINE "} [dict get $use inlining]
}

# Defines the function that tells whether a Tcl_Obj has the Tcl_ObjType. Some ways of comparing also
# accept a sibling, which has the same internal representation.
proc c::defineIs {use type origin reached} {
    set name [dict get $use name]
    set index [dict get $type index]
    switch [dict get $use comparing] {
        address {set test "type == $origin"}
        route {set test "type == $reached"}
        otherValue {set test "type == [defineSample ${name}Model $type $reached]"}
        name {set test "type && strcmp(type->name, \"[typeName $type $index]\") == 0"}
        namePointer {set test "type && type->name == $reached->name"}
        otherModule {set test "HasType(obj, $reached)"}
        hashKey {
            emit {static Tcl_HashTable ${name}Known;}
            atInit {
                int ${name}IsUnknown;
                Tcl_InitHashTable(&${name}Known, TCL_ONE_WORD_KEYS);
                Tcl_CreateHashEntry(&${name}Known, (const char *) $reached, &${name}IsUnknown);
            }
            set test "Tcl_FindHashEntry(&${name}Known, (const char *) type) != NULL"
        }
        index {
            set first "($origin - $index)"
            set test "type >= $first && type < $first + 3 ? 1 + (int) (type - $first) : 0"
        }
        procedure {
            set present [dict filter [procedures $type] script {- function} {expr {$function ne "NULL"}}]
            set pick [expr {[dict get $use scriptSeed] % [dict size $present]}]
            lassign [lrange $present [expr {2 * $pick}] end] field function
            if {[dict get $use module] eq "two"} {
                set function $reached->$field
            }
            set test "type && type->$field == $function"
        }
    }
    emit {
        static [inlining $use]int ${name}Is(Tcl_Interp *interp, ClientData data, Tcl_Obj *obj) {
            Type *type = obj->typePtr;
            return $test;
        }
    }
}

# Tcl 9 leaves the length of a new number unset, and an old updateStringProc sets only half of it.
proc c::defineNew {use} {
    set name [dict get $use name]
    block {static Tcl_Obj *${name}New(Tcl_Interp *interp, ClientData data, long n)} {
        switch [dict get $use making] {
            empty {emit {Tcl_Obj *obj = Tcl_NewObj(); Tcl_InvalidateStringRep(obj);}}
            integer {emit {Tcl_Obj *obj = Tcl_NewWideIntObj(n);}}
            double {emit {Tcl_Obj *obj = Tcl_NewDoubleObj(0.5);}}
            string {emit {char text[48]; Tcl_Obj *obj = Tcl_NewStringObj(text, sprintf(text, "%ld written", n));}}
        }
        emit {
            ${name}Assign(interp, data, obj, n);
            return obj;
        }
    }
}

# Defines the function that converts any Tcl_Obj and returns its number. It counts as hits the
# Tcl_Objs that it recognises, so that a script sees the comparisons that callbacks make.
proc c::defineConvert {use type reached} {
    set name [dict get $use name]
    emit {static int ${name}Hits;}
    block {static long ${name}Convert(Tcl_Interp *interp, ClientData data, Tcl_Obj *obj)} {
        emit {if (${name}Is(interp, data, obj)) { ${name}Hits++; return [number $type obj]; }}
        switch [dict get $use converting] {
            convertToType {emit {Tcl_ConvertToType(interp, obj, $reached);}}
            setFromAnyProc {emit {$reached->setFromAnyProc(interp, obj);}}
            byHand {
                switch [dict get $use reading] {
                    getString {emit {long n = atol(Tcl_GetString(obj));}}
                    bytesFirst {emit {long n = atol(obj->bytes ? obj->bytes : Tcl_GetString(obj));}}
                    updateStringProc {
                        emit {
                            if (!obj->bytes) obj->typePtr->updateStringProc(obj);
                            long n = atol(obj->bytes);
                        }
                    }
                }
                emit {
                    FREE_REP(obj);
                    ${name}Assign(interp, data, obj, n);
                }
            }
        }
        emit {return [number $type obj];}
    }
}

# Returns the body of a command that recognises Tcl's own Tcl_ObjTypes.
proc c::kindCommand {use} {
    set tests [lmap name {list dict double} {
        if {[dict get $use knowsTclTypes] eq "byAddress"} {
            set test "type == Tcl_GetObjType(\"$name\")"
        } else {
            set test "type && !strcmp(type->name, \"$name\")"
        }
        string cat $test " ? \"$name\" : "
    }]
    expand {
        Type *type = objv[1]->typePtr;
        Tcl_SetObjResult(interp, Tcl_NewStringObj([join $tests ""]"other", -1));
    }
}
