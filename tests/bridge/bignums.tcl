# Cases for libtommath's table, and for big integers in Tcl_Objs. The commands are in bignums.c.

initTable

set digitLimit [expr {1 << 28}]

# Returns an integer as a list of its sign and its 28-bit digits, lowest first.
proc digits {integer} {
    set digits [expr {$integer < 0}]
    for {set rest [expr {abs($integer)}]} {$rest > 0} {set rest [expr {$rest >> 28}]} {
        lappend digits [expr {$rest % $::digitLimit}]
    }
    return $digits
}

# Returns a random integer. The default sizes, in bits, lie on either side of the boundaries between
# digits of 28, 60 or 64 bits.
proc randomInteger {{sizes {0 1 5 27 28 29 56 59 60 61 63 64 65 84 120 121 420 421 900}}} {
    set bits [pick $sizes]
    set integer [expr {(1 << $bits) - [random 2]}]
    if {[random 3] > 0} {
        for {set at 0} {$at + 20 < $bits} {incr at 20} {
            set integer [expr {$integer ^ [random 0x100000] << $at}]
        }
    }
    expr {[pick {1 -1}] * $integer}
}

proc check {function a b n result} {
    same "$function $a $b $n $result" {calculate tclBN$function [digits $a] [digits $b] $n $result}
}

set digit {0 1 2 3 10 4096 123456789 268435455}
set shift {0 1 27 28 29 60 61 200 1000}
set wide {0 1 -1 268435456 -268435457 4294967296 9223372036854775807 -9223372036854775808}
foreach {functions numbers results} [list \
    {_mp_add _mp_sub _mp_mul _mp_mod _mp_and _mp_or _mp_xor _mp_tc_and _mp_tc_or _mp_tc_xor
     _mp_copy _mp_neg _mp_sqr _mp_mul_2 _mp_div_2 _s_mp_add _fast_s_mp_sqr} 0 {a b c} \
    {_mp_cmp _mp_cmp_mag _mp_count_bits _mp_cnt_lsb _mp_unsigned_bin_size _mp_get_mag_ull
     _mp_shrink _mp_zero _mp_exch _mp_init_copy _s_mp_sqr} 0 c \
    {_mp_div _mp_div_3} 0 {a c none} \
    {_mp_add_d _mp_sub_d _mp_mul_d _mp_cmp_d _mp_set _mp_init_set} $digit {a c} \
    {_mp_div_d _mp_div_ld} $digit {a c none} \
    {_mp_mul_2d _mp_mod_2d _mp_div_2d _mp_signed_rsh} $shift {a c} \
    {_mp_expt_d _mp_expt_d_ex} {0 1 2 7} {a c} \
    {_mp_lshd _mp_rshd} {-1 0 1 2 40} c \
    {_fast_s_mp_mul_digs _s_mp_mul_digs} {1 2 5 100} c \
    {_mp_set_int _mp_set_ll _mp_set_ull _mp_init_set_int InitBignumFromLong InitBignumFromWideInt
     InitBignumFromWideUInt} $wide c \
] {
    foreach function $functions {
        for {set i 0} {$i < 25} {incr i} {
            check $function [randomInteger] [randomInteger] [pick $numbers] [pick $results]
        }
    }
}

for {set i 0} {$i < 10} {incr i} {
    lassign [lmap size {900 421} {randomInteger $size}] large smaller
    check _s_mp_sub $large $smaller 0 [pick {a c}]
    foreach function {_mp_karatsuba_mul _mp_toom_mul _mp_karatsuba_sqr _mp_toom_sqr} {
        check $function $large [randomInteger 900] 0 c
    }
    check _mp_sqrt $large 0 0 [pick {a c}]
    check _mp_cmp $large $large 0 c
}
# From 8.6.16 on, Tcl itself takes this exponent for a negative one.
foreach base {0 {0 1} {1 1}} {
    expectIn9 "<$base> to an odd power beyond INT_MAX" {
        lindex [calculate tclBN_mp_expt_d $base 0 4294967295 c] 3
    } $base
}
expectIn9 "the root of 1, which 8.6 never finds" {lindex [calculate tclBN_mp_sqrt {0 1} 0 0 c] 3} {0 1}
expect "a product" {lindex [calculate tclBN_mp_mul {1 0 1} {0 5 3} 0 c] 3} {1 0 5 3}
expect "clamp" {
    lmap digits {{0 7 0 0} {1 0 0}} {lindex [calculate tclBN_mp_clamp $digits 0 0 c] 1}
} {{0 7} 0}
expect "storage" storage {0 0 0 1 2773 1}

for {set i 0} {$i < 60} {incr i} {
    set integer [randomInteger]
    set digits [digits $integer]
    foreach way {new debug set} {
        expect "$way value $integer" {toValue $way $digits} [list $integer 1]
    }
    foreach way {get take} {
        expect "$way $integer" {fromValue $way [expr {$integer + 0}]} [list $digits]
    }
    expect "from double $integer" {fromValue double [expr {double($integer)}]} \
        [list [digits [expr {entier(double($integer))}]]]
    set radix [pick {1 2 10 16 36 64 65}]
    same "text of $integer in $radix" {toText $digits $radix [pick {2 20 1000}]}
    same "bytes of $integer" {toBytes $digits [pick {0 8 200}]}
    expect "read $integer" {fromText {0 9 9 9} $integer 10} [list 0 $digits]
}
foreach {text radix} {ff 16 -Zz 64 12x 10 {} 10 1 1} {
    same "read $text in $radix" {fromText 0 $text $radix}
}
foreach text {0x1ffffffffffffffffff { 12 } 010 -0777777777777777777777777777} {
    same "value $text" {fromValue get $text}
}
foreach text {word 1.5 {} {a b} 1_000 08} {
    same "not an integer: $text" {lindex [failure {fromValue get $text}] 0}
}
same "infinite" {failure {fromValue double Inf}}

expect "the table has Tcl 8.6's version" {list [initTable 8.5] [catch {initTable 9.0}]} {{} 1}
