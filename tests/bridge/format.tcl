# Cases for Tcl_Format and Tcl_ObjPrintf. The commands are in format.c.

source [file dirname [info script]]/common.tcl

proc formatted {format args} {
    call Tcl_Format $format [llength $args] $args
}

foreach type {d i u o x X b} {
    foreach size {{} h l ll} {
        foreach options {{} # #8 #-8 #08 #-08 #.4 #.0 #8.4 #08.4 +# { #} + 08 -08 .0 .5} {
            same "%$options$size$type" {
                lmap number {0 1 -1 255 65536 4294967296 -9223372036854775808 36893488147419103233} {
                    formatted <%$options$size$type> $number
                }
            }
        }
    }
}
foreach argument {010 08 0d1 1_0 1.5 {a b} {} NaN 0x10 { 7 } 0777777777777777777777777} {
    foreach format {%d %#x %lld %c %.1f %s %*s} {
        same "$format of the text <$argument>" {
            if {$format ne "%*s" || [string length $argument] < 9} {formatted $format $argument x}
        }
    }
}
foreach {format arguments} [list {} {} plain {} %% {} a%%d%d 1 % {} % 1 %5 1 %l 1 %y 1 %d {} \
    {%d %d} 1 {%2$s %1$#o %1$s} {8 b} {%1$s %s} {a b} {%s %1$s} {a b} {%3$s} a {%0$s} a \
    {%1$*s} {4 a} {%1$*s} 4 %*d 4 %#*.*o {-9 4 8} %.*f {-1 1.5} %#0*x {8 255} %#.0f 1 %#g 1 \
    %5s é %.1s éa %05s a %-5c| 65 %c 0 %c 8364 %e 1e10 %G 1e-10 %f Inf %5% {} %5% 1 %p 1 %a 1.5 \
    %zd 1 %Lf 1 %jd 1 %qd 1 %td 1 %hhd 1 %llld 1 %\u20AC 1 $pair%s $emoji %c%c {55358 56605} \
    %5.2f 1.005 %1.2.3f 1 %5-d 1] {
    same "<$format> of <$arguments>" {formatted $format {*}$arguments}
    same "<$format> of <$arguments>, appended" {
        callIn NULL Tcl_AppendFormatToObj start $format [llength $arguments] $arguments
    }
}
foreach format {%s %d %#x %c %f {%1$s %1$d %1$s}} {
    same "<$format> of a value with no owner" {formatUnowned $format [expr {6 * 7}]}
}

foreach {type formats arguments} [list \
    int {%d %i %u %x %#x %#X %#o %5d %-5d| %05d %+d %hd %hu %.3d} {0 42 -1 70000} \
    int {%c %3c} {65 8364} \
    long {%ld %lu %lx %#lo %lld} {0 -1 4294967296} \
    double {%f %.2f %e %10.3g %G %lf} {0 1.5 -1e100} \
    text {%s %5s %-5s| %.2s %.3s %.0s %.s %8.4s %%%s} [list {} abcdef a\u20ACb] \
    text {%s} [list $pair]] {
    foreach format $formats {
        foreach argument $arguments {
            same "printf $format of <$argument>" {printf "$format %s" $type $argument}
        }
    }
}
foreach format {%llx %#llo %llX %llu} {
    foreach argument {0 -1 4294967296} {
        sameAround 8.6.14 "printf $format of <$argument>" {printf "$format %s" long $argument}
    }
}
same "printf appends" {printf "$pair%d" int 7 start}
same "printf with stars" {printf {%*.*s|%*d} stars abcdefgh}
expectIn9 "printf reads no more than the precision" {printf %.*s fenced ab\u20AC} ab\u20AC
foreach format {{} plain %% {%y %d} {%d %y} {%d %} {%1$d}} {
    same "printf <$format>" {printf $format int 5}
}
