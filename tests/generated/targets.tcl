# The Tcl_Objs that an extension gives its Tcl_ObjType to. Each target has:
#
#   definitions   C text outside any function
#   commands      a dictionary from a command's name to its C body
#   script        the body of a Tcl procedure that returns a value with the Tcl_ObjType. It is given
#                 a number, `n`, and a value that starts with that number, `value`
#
# An @ stands for the name of the use. c_uses.tcl defines @Convert and @New.

set targets {
    argument {
        commands {convert {@Convert(interp, data, objv[1]);}}
        script {@.convert $value; return $value}
    }
    duplicate {
        commands {duplicate {
            Tcl_Obj *copy = Tcl_DuplicateObj(objv[1]);
            @Convert(interp, data, copy);
            Tcl_SetObjResult(interp, copy);
        }}
        script {@.duplicate $value}
    }
    listElement {
        commands {element {
            Tcl_Obj *element;
            if (Tcl_ListObjIndex(interp, objv[1], 1, &element) != TCL_OK) return TCL_ERROR;
            @Convert(interp, data, element);
        }}
        script {set list [list first $value]; @.element $list; lindex $list 1}
    }
    listElements {
        commands {elements {
            Tcl_Obj **elements;
            Size count;
            if (Tcl_ListObjGetElements(interp, objv[1], &count, &elements) != TCL_OK) return TCL_ERROR;
            while (count--) @Convert(interp, data, elements[count]);
        }}
        script {@.elements [list [foreign words 1] $value [foreign list 2]]; return $value}
    }
    dictValue {
        commands {entry {
            Tcl_Obj *value;
            if (Tcl_DictObjGet(interp, objv[1], objv[2], &value) != TCL_OK) return TCL_ERROR;
            @Convert(interp, data, value);
        }}
        script {set dict [dict create key $value]; @.entry $dict key; dict get $dict key}
    }
    dictSearch {
        commands {entries {
            Tcl_DictSearch search;
            Tcl_Obj *value;
            int done;
            if (Tcl_DictObjFirst(interp, objv[1], &search, NULL, &value, &done) != TCL_OK) return TCL_ERROR;
            for (; !done; Tcl_DictObjNext(&search, NULL, &value, &done)) @Convert(interp, data, value);
        }}
        script {@.entries [dict create one [foreign words 1] two $value]; return $value}
    }
    variable {
        commands {variable {@Convert(interp, data, Tcl_ObjGetVar2(interp, objv[1], NULL, 0));}}
        script {@.variable value; return $value}
    }
    evalResult {
        commands {evaluate {
            if (Tcl_Eval(interp, "string cat $value { evaluated}") != TCL_OK) return TCL_ERROR;
            @Convert(interp, data, Tcl_GetObjResult(interp));
        }}
        script {@.evaluate}
    }
    evalExResult {
        commands {fetch {
            if (Tcl_EvalEx(interp, "set value", -1, 0) != TCL_OK) return TCL_ERROR;
            @Convert(interp, data, Tcl_GetObjResult(interp));
        }}
        script {@.fetch}
    }
    keptInStatic {
        definitions {static Tcl_Obj *@Kept;}
        commands {
            keep {
                if (@Kept) Tcl_DecrRefCount(@Kept);
                @Kept = objv[1];
                Tcl_IncrRefCount(@Kept);
                Tcl_GetString(@Kept);
            }
            convertKept {@Convert(interp, data, @Kept);}
        }
        script {@.keep $value; @.convertKept; return $value}
    }
    keptOnHeap {
        definitions {static struct @Node { struct @Node *next; Tcl_Obj *obj; } *@Nodes;}
        commands {
            push {
                struct @Node *node = (struct @Node *) ckalloc(sizeof *node);
                node->next = @Nodes;
                node->obj = objv[1];
                Tcl_IncrRefCount(node->obj);
                @Nodes = node;
            }
            pop {
                struct @Node *node = @Nodes;
                @Nodes = node->next;
                @Convert(interp, data, node->obj);
                Tcl_DecrRefCount(node->obj);
                ckfree((char *) node);
            }
        }
        script {@.push $value; @.pop; return $value}
    }
    trace {
        definitions {
            static char *@Trace(ClientData data, Tcl_Interp *interp, const char *name, const char *key, int flags) {
                @Convert(interp, data, Tcl_GetVar2Ex(interp, name, key, 0));
                return NULL;
            }
        }
        commands {trace {Tcl_TraceVar2(interp, "traced", NULL, TCL_TRACE_WRITES, @Trace, data);}}
        script {@.trace; set traced $value; return $traced}
    }
    timer {
        definitions {
            static struct @Job { Tcl_Interp *interp; ClientData data; Tcl_Obj *obj; } @Timed;
            static void @Timer(ClientData pointer) {
                struct @Job *job = (struct @Job *) pointer;
                @Convert(job->interp, job->data, job->obj);
                Tcl_DecrRefCount(job->obj);
            }
        }
        commands {later {
            @Timed.interp = interp;
            @Timed.data = data;
            @Timed.obj = objv[1];
            Tcl_IncrRefCount(objv[1]);
            Tcl_CreateTimerHandler(0, @Timer, &@Timed);
        }}
        script {@.later $value; after 0 {set ::done 1}; vwait ::done; return $value}
    }
    idle {
        definitions {
            static Tcl_Interp *@IdleInterp;
            static ClientData @IdleData;
            static void @Idle(ClientData obj) { @Convert(@IdleInterp, @IdleData, (Tcl_Obj *) obj); }
        }
        commands {whenIdle {@IdleInterp = interp; @IdleData = data; Tcl_DoWhenIdle(@Idle, objv[1]);}}
        script {@.whenIdle $value; update idletasks; return $value}
    }
    method {
        definitions {
            static int @Method(ClientData data, Tcl_Interp *interp, Tcl_ObjectContext context, int objc, Tcl_Obj *const *objv) {
                @Convert(interp, data, objv[objc - 1]);
                return TCL_OK;
            }
            static const Tcl_MethodType @MethodType = {TCL_OO_METHOD_VERSION_CURRENT, "convert", @Method, NULL, NULL};
        }
        commands {addMethod {
            if (!Tcl_OOInitStubs(interp)) return TCL_ERROR;
            Tcl_NewInstanceMethod(interp, Tcl_GetObjectFromObj(interp, objv[1]), objv[2], 1, &@MethodType, data);
            Tcl_ResetResult(interp);
        }}
        script {
            set object [oo::object new]
            @.addMethod $object convert
            $object convert $value
            $object destroy
            return $value
        }
    }
    number {
        commands {adopt {
            long n;
            if (Tcl_GetLongFromObj(interp, objv[1], &n) != TCL_OK) return TCL_ERROR;
            @Assign(interp, data, objv[1], n);
        }}
        script {set number [expr {$n + 1000}]; @.adopt $number; return $number}
    }
    changed {
        commands {increment {
            Tcl_Obj *obj = Tcl_DuplicateObj(objv[1]);
            long n = @Convert(interp, data, obj);
            FREE_REP(obj);
            @Assign(interp, data, obj, n + 1);
            Tcl_InvalidateStringRep(obj);
            Tcl_SetObjResult(interp, obj);
        }}
        script {@.increment $value}
    }
    newInList {
        commands {list {
            Tcl_Obj *first = @New(interp, data, 1), *list = Tcl_NewListObj(1, &first);
            Tcl_ListObjAppendElement(interp, list, @New(interp, data, atol(Tcl_GetString(objv[1]))));
            Tcl_SetObjResult(interp, list);
        }}
        script {lindex [@.list $n] [expr {$n % 2}]}
    }
    newInDict {
        commands {dict {
            Tcl_Obj *dict = Tcl_NewDictObj();
            Tcl_DictObjPut(interp, dict, objv[1], @New(interp, data, atol(Tcl_GetString(objv[1]))));
            Tcl_SetObjResult(interp, dict);
        }}
        script {dict get [@.dict $n] $n}
    }
    newInVariable {
        commands {set {Tcl_SetVar2Ex(interp, "made", NULL, @New(interp, data, atol(Tcl_GetString(objv[1]))), 0);}}
        script {@.set $n; return $made}
    }
    newAsArgument {
        commands {call {
            Tcl_Obj *words[3] = {objv[1], objv[2], @New(interp, data, atol(Tcl_GetString(objv[3])))};
            Tcl_IncrRefCount(words[2]);
            int code = Tcl_EvalObjv(interp, 3, words, 0);
            Tcl_DecrRefCount(words[2]);
            if (code != TCL_OK) return code;
        }}
        script {@.call set made $n; return $made}
    }
    newAsList {
        commands {measure {
            Tcl_Obj *obj = @New(interp, data, atol(Tcl_GetString(objv[1])));
            Size length;
            Tcl_IncrRefCount(obj);
            if (Tcl_ListObjLength(interp, obj, &length) != TCL_OK) return TCL_ERROR;
            Tcl_SetObjResult(interp, @New(interp, data, 100 * length + @Convert(interp, data, obj)));
            Tcl_DecrRefCount(obj);
        }}
        script {@.measure $n}
    }
    interpResult {
        commands {inResult {
            Tcl_Obj *result = Tcl_GetObjResult(interp);
            Tcl_SetStringObj(result, Tcl_GetString(objv[1]), -1);
            @Convert(interp, data, result);
        }}
        script {@.inResult $value}
    }
    literal {
        commands {constant {@Convert(interp, data, objv[1]);}}
        script {set value {77 of @}; llength $value; @.constant $value; return $value}
    }
    duplicateByHand {
        commands {clone {
            Tcl_Obj *copy = Tcl_NewStringObj(Tcl_GetString(objv[1]), -1);
            Type *type = objv[1]->typePtr;
            if (type && type->dupIntRepProc) {
                type->dupIntRepProc(objv[1], copy);
            } else {
                copy->internalRep = objv[1]->internalRep;
                copy->typePtr = type;
            }
            @Convert(interp, data, copy);
            Tcl_SetObjResult(interp, copy);
        }}
        script {@.clone $value}
    }
    nreCallback {
        definitions {
            static int @After(ClientData data[], Tcl_Interp *interp, int code) {
                @Convert(interp, data[0], (Tcl_Obj *) data[1]);
                return code;
            }
            static int @Schedule(ClientData data, Tcl_Interp *interp, int objc, Tcl_Obj *const *objv) {
                Tcl_NRAddCallback(interp, @After, data, objv[1], NULL, NULL);
                return TCL_OK;
            }
        }
        commands {schedule {Tcl_NRCallObjProc(interp, @Schedule, data, 2, objv);}}
        script {@.schedule $value; return $value}
    }
    deleteProc {
        definitions {
            static struct @Legacy { Tcl_Interp *interp; ClientData data; Tcl_Obj *obj; } @Left;
            static void @Deleted(ClientData pointer) {
                struct @Legacy *left = (struct @Legacy *) pointer;
                @Convert(left->interp, left->data, left->obj);
            }
            static int @Doomed(ClientData data, Tcl_Interp *interp, int objc, Tcl_Obj *const *objv) { return TCL_OK; }
        }
        commands {doom {
            @Left.interp = interp;
            @Left.data = data;
            @Left.obj = objv[1];
            Tcl_CreateObjCommand(interp, "doomed", @Doomed, &@Left, @Deleted);
        }}
        script {@.doom $value; rename doomed {}; return $value}
    }
    hashKey {
        commands {asKey {
            Tcl_HashTable table;
            Tcl_HashSearch search;
            int isNew;
            Tcl_InitObjHashTable(&table);
            Tcl_CreateHashEntry(&table, (char *) objv[1], &isNew);
            @Convert(interp, data, (Tcl_Obj *) Tcl_GetHashKey(&table, Tcl_FirstHashEntry(&table, &search)));
            Tcl_DeleteHashTable(&table);
        }}
        script {@.asKey $value; return $value}
    }
    shortLivedType {
        definitions {
            static void @Odd(Tcl_Obj *obj) { obj->bytes = strcpy((char *) ckalloc(4), "odd"); obj->length = 3; }
            static void @Even(Tcl_Obj *obj) { obj->bytes = strcpy((char *) ckalloc(8), "e v e n"); obj->length = 7; }
        }
        commands {briefly {
            Tcl_ObjType *type = (Tcl_ObjType *) memset(ckalloc(sizeof *type + 64), 'x', sizeof *type + 64);
            Tcl_Obj *obj = Tcl_NewWideIntObj(0);
            Size length = 0;
            type->name = "brief";
            type->freeIntRepProc = NULL;
            type->dupIntRepProc = NULL;
            type->updateStringProc = atol(Tcl_GetString(objv[1])) % 2 ? @Odd : @Even;
            type->setFromAnyProc = NULL;
            CLEAR_VERSION(*type);
            obj->typePtr = type;
            Tcl_IncrRefCount(obj);
            Tcl_ListObjLength(interp, obj, &length);
            Tcl_DecrRefCount(obj);
            ckfree((char *) type);
            Tcl_SetObjResult(interp, @New(interp, data, length));
        }}
        script {@.briefly $n}
    }
}

# Returns one part of a target, for the use with this name.
proc targetPart {target part name} {
    if {[dict exists $::targets $target $part]} {
        string map [list @ $name] [dict get $::targets $target $part]
    }
}
