# For Perl's Tcl, which converts each value by its Tcl_ObjType.
use strict;
use Data::Dumper;
use Tcl;

$Data::Dumper::Indent = 0;
my $tcl = Tcl->new;
$tcl->Init;
$tcl->CreateCommand(joined => sub { join '+', @_[3 .. $#_] });
$tcl->SetVar(text => "\x{20AC}x");
for my $script ('expr 010', 'expr 1.5', 'list 1 [list a b] [expr 2]', 'binary format c2 {1 -1}',
    'string toupper $text', 'joined [expr 3] b', 'package require Tcl 8', 'expr {"yes" && 1}') {
    print Dumper([$tcl->Eval($script)]), "\n";
}
eval { $tcl->Eval('error failed') };
print $@ =~ /^failed/ ? "finished\n" : "no error\n";
