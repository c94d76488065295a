# Puts the C text of a plan together, as one source file for each module.
#
# The text is also valid C++, and also compiles against Tcl 9's headers, where it is what the
# extension's author would have made of it for Tcl 9.

namespace eval c {
    # The lines of the module so far, and the statements for its init function.
    variable lines {}
    variable initLines {}

    variable prologue {
        #include <stddef.h>
        #include <string.h>
        #include <tcl.h>
        #ifdef __cplusplus
        #define AT_LOAD(name, action) static struct name { name() { action; } } name##Instance;
        extern "C" {
        #else
        #define AT_LOAD(name, action) __attribute__((constructor)) static void name(void) { action; }
        #endif
        long atol(const char *);
        void *malloc(size_t), *calloc(size_t, size_t);
        #ifdef __cplusplus
        }
        #endif
        #if TCL_MAJOR_VERSION < 9
        typedef int Size;
        #define CLEAR_VERSION(type)
        #else
        typedef Tcl_Size Size;
        #define CLEAR_VERSION(type) (type).version = 0
        #endif
        #define EXPORT __attribute__((visibility("default")))
        #define NOINLINE __attribute__((noinline))
        #define INLINE inline __attribute__((always_inline))
        #define PACKED __attribute__((aligned(8)))
        #define KEPT __attribute__((used))
        #define FILLER "s", "t", "u", "v", "w", "x", "y", "z"
        #define FREE_REP(obj) if (obj->typePtr && obj->typePtr->freeIntRepProc) obj->typePtr->freeIntRepProc(obj)
        typedef const Tcl_ObjType Type;
    }
}

# Substitutes the caller's variables in a template, and its commands. A bracket starts a command only
# before a name and a space, so C's subscripts need no quoting.
proc c::expand {template {level 1}} {
    regsub -all {\[(?![a-zA-Z]+ )} $template {\\[} template
    uplevel $level [list subst $template]
}

# Returns the lines of a text without their common indentation.
proc c::unindented {text} {
    regexp {^\n?( *)} $text - margin
    lmap line [split [string trim $text] \n] {regsub "^$margin" $line ""}
}

proc c::emitText {text} {
    variable lines
    lappend lines {*}[unindented $text]
}

proc c::emit {template} {
    emitText [expand $template 2]
}

proc c::atInit {template} {
    variable initLines
    lappend initLines {*}[unindented [expand $template 2]]
}

# Emits a head, and in braces whatever the script emits.
proc c::block {head script} {
    variable lines
    set outer [list {*}$lines "[expand $head 2] \{"]
    set lines {}
    uplevel 1 $script
    set lines [list {*}$outer {*}[lmap line $lines {string cat "    " $line}] "\}"]
}

# Defines commands from a dictionary of their bodies: each as PREFIX.NAME, or all as subcommands of
# PREFIX.
proc c::defineCommands {prefix commands isOneCommand data} {
    set parameters "ClientData data, Tcl_Interp *interp, int objc, Tcl_Obj *const *objv"
    if {!$isOneCommand} {
        dict for {name body} $commands {
            block {static int ${prefix}_${name}($parameters)} {
                emitText $body
                emit {return TCL_OK;}
            }
            atInit {Tcl_CreateObjCommand(interp, "$prefix.$name", ${prefix}_$name, $data, NULL);}
        }
        return
    }
    block {static int ${prefix}Command($parameters)} {
        emit {
            static const char *const names[] = {"[join [dict keys $commands] {", "}]", NULL};
            int index;
            if (Tcl_GetIndexFromObj(interp, *++objv, names, "subcommand", 0, &index) != TCL_OK) return TCL_ERROR;
        }
        block {switch (index)} {
            set index -1
            foreach body [dict values $commands] {
                block {case [incr index]:} {
                    emitText $body
                    emit {break;}
                }
            }
        }
        emit {return TCL_OK;}
    }
    atInit {Tcl_CreateObjCommand(interp, "$prefix", ${prefix}Command, $data, NULL);}
}

# Returns a dictionary from the name of each module to its source.
proc c::sources {plan} {
    set sources [dict create one [module $plan one]]
    if {[dict get $plan layout] ne "single"} {
        dict set sources two [module $plan two]
    }
    if {[dict get $plan hasPlainHelper]} {
        variable prologue
        variable lines {}
        emitText $prologue
        typePtrFunctions 1
        dict set sources plain [join $lines \n]\n
    }
    return $sources
}

proc c::module {plan module} {
    variable prologue
    variable lines {}
    variable initLines {}
    emitText $prologue
    set uses [lmap use [dict get $plan uses] {
        if {[dict get $use module] ne $module} continue
        if {"method" in [dict get $use targets]} {
            emit {#include <tclOO.h>}
        }
        set use
    }]
    if {"otherModule" in [lmap use [dict get $plan uses] {dict get $use storing}]} {
        typePtrFunctions [expr {$module eq "one" && ![dict get $plan hasPlainHelper]}]
    }
    dict for {id type} [dict get $plan types] {
        typedefs $type
        set origin [expr {$module eq "one" ? [ownType $type] : [importType $type]}]
        set isConstant [expr {
            $origin eq [address $type] && [dict get $type when] ne "lazily"
            && [dict get $type storage] in {static exported inline template}
        }]
        foreach use $uses {
            if {[dict get $use type] eq $id} {
                defineUse $use $type $origin $isConstant
            }
        }
    }
    if {[dict get $plan hasThread]} {
        defineThreadCommand $plan
    }
    defineInit $plan $module
    return [join $lines \n]\n
}

# Defines or only declares the functions with which one module sets and tests typePtr for another.
proc c::typePtrFunctions {isDefinition} {
    foreach {head body} {
        {void SetType(Tcl_Obj *obj, Type *type)} {obj->typePtr = type;}
        {int HasType(Tcl_Obj *obj, Type *type)} {return obj->typePtr == type;}
    } {
        emitText "EXPORT $head[expr {$isDefinition ? " { $body }" : ";"}]"
    }
}

# Defines a command that evaluates a script in a new thread, whose interpreter has the extension too.
proc c::defineThreadCommand {plan} {
    emit {
        [exported $plan] int One_Init(Tcl_Interp *interp);
        static char threadResult[200];
        static void Thread(ClientData script) {
            Tcl_Interp *interp = Tcl_CreateInterp();
            if (One_Init(interp) == TCL_OK) Tcl_EvalEx(interp, (char *) script, -1, 0);
            strncpy(threadResult, Tcl_GetStringResult(interp), sizeof threadResult - 1);
            Tcl_DeleteInterp(interp);
            Tcl_ExitThread(0);
        }
    }
    defineCommands thread {eval {
        Tcl_ThreadId thread;
        int status;
        Tcl_CreateThread(&thread, Thread, Tcl_GetString(objv[1]), TCL_THREAD_STACK_DEFAULT, TCL_THREAD_JOINABLE);
        Tcl_JoinThread(thread, &status);
        Tcl_SetObjResult(interp, Tcl_NewStringObj(threadResult, -1));
    }} 0 NULL
}

proc c::exported {plan} {
    expr {[dict get $plan language] eq "c" ? "EXPORT" : {extern "C" EXPORT}}
}

# Defines a Tcl_ObjType and offers it to the other module. Returns the C expression for its address.
proc c::ownType {type} {
    dict with type {}
    defineType $type
    set address [address $type]
    if {$when eq "init"} {
        atInit {[fillOnce $type]}
    }
    if {$isRegistered} {
        atInit {Tcl_RegisterObjType($address);}
    }
    switch $sharing {
        getter {emit {EXPORT Type *${id}GetType(void) { return $address; }}}
        assocData {atInit {Tcl_SetAssocData(interp, "$id", NULL, (ClientData) $address);}}
    }
    defineCommands $id [ownerCommands $type] 0 NULL
    return $address
}

# Returns the C expression for the address of the other module's Tcl_ObjType.
proc c::importType {type} {
    dict with type {}
    switch $sharing {
        symbol {return [address $type]}
        header {
            defineType $type
            return [address $type]
        }
        getter {
            emit {EXPORT Type *${id}GetType(void);}
            return ${id}GetType()
        }
        assocData {return "((Type *) Tcl_GetAssocData(interp, \"$id\", NULL))"}
        registry {return [registered $type]}
    }
}

# Module `two` starts module `one`, unless the script loads that as an extension.
proc c::defineInit {plan module} {
    variable initLines
    set isStarted [expr {[dict get $plan layout] in {twoFiles helper}}]
    set export [exported $plan]
    set function [expr {$isStarted && $module eq "one" ? "StartOne" : "[string totitle $module]_Init"}]
    if {$isStarted && $module eq "two"} {
        emit {$export int StartOne(Tcl_Interp *interp);}
    }
    block {$export int ${function}(Tcl_Interp *interp)} {
        emit {
            ClientData data = NULL;
            #ifdef USE_TCL_STUBS
            if (!Tcl_InitStubs(interp, TCL_VERSION, 0)) return TCL_ERROR;
            #endif
        }
        if {$isStarted && $module eq "two"} {
            emit {if (StartOne(interp) != TCL_OK) return TCL_ERROR;}
        }
        emitText [join $initLines \n]
        emit {return Tcl_PkgProvide(interp, "$module", "1.0");}
    }
}
