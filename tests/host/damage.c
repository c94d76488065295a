/* Damages the real stubs table of the Tcl that loads it, as the variable DAMAGE says:
 *
 *     clear N, clear-internal N   empties a slot
 *     copy N M                    puts the function of slot M in slot N
 *     version MAJOR MINOR PATCH   changes what Tcl_GetVersion says
 *     idle N                      makes a slot do nothing, and return 1
 *
 * It includes no Tcl header, so that one build serves every Tcl. */

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

typedef void (*Function)(void);

typedef struct Table {
    int magic;
    struct Table** hooks;
    Function slots[];
} Table;

enum { getVersionSlot = 279 };

static int version[3];

static void getVersion(int* major, int* minor, int* patch) {
    *major = version[0];
    *minor = version[1];
    *patch = version[2];
}

static int idle(void) {
    return 1;
}

static int replace(Function* slot, Function function) {
    const uintptr_t pageSize = sysconf(_SC_PAGESIZE);
    if (mprotect((void*)((uintptr_t)slot & -pageSize), pageSize, PROT_READ | PROT_WRITE) != 0) {
        return 1;
    }
    *slot = function;
    return 0;
}

int Damage_Init(Table** interp) {
    Table* table = interp[3];
    const char* damage = getenv("DAMAGE");
    int slot = 0;
    int other = 0;
    if (sscanf(damage, "clear %d", &slot) == 1) {
        return replace(&table->slots[slot], NULL);
    }
    if (sscanf(damage, "clear-internal %d", &slot) == 1) {
        return replace(&table->hooks[1]->slots[slot], NULL);
    }
    if (sscanf(damage, "copy %d %d", &slot, &other) == 2) {
        return replace(&table->slots[slot], table->slots[other]);
    }
    if (sscanf(damage, "idle %d", &slot) == 1) {
        return replace(&table->slots[slot], (Function)idle);
    }
    if (sscanf(damage, "version %d %d %d", &version[0], &version[1], &version[2]) == 3) {
        return replace(&table->slots[getVersionSlot], (Function)getVersion);
    }
    return 1;
}
