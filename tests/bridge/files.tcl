# Cases for paths, ~ expansion, script files and an old Tcl_Filesystem. The commands are in files.c.

source [file dirname [info script]]/common.tcl

cd $scratch
file mkdir home/folder
set env(HOME) $scratch/home

proc create {path hex} {
    set file [open $path wb]
    puts -nonewline $file [binary decode hex $hex]
    close $file
    return $path
}

proc relative {text} {
    string map [list $::scratch SCRATCH] $text
}

set book [create $scratch/book [binary encode hex {list read}]]
same "a file system" {
    withShelf {
        list [file size /shelf/book] [file isdirectory /shelf] [file exists /shelf/none] \
            [glob -directory /shelf b*] [file attributes /shelf/book] [file system /shelf] \
            [read [open /shelf/book]]
    }
}

create home/script [binary encode hex {list evaluated}]
foreach name [list ~ ~/script ~/folder/../script ~root /etc//x/ a/~b {} home/$pair] {
    set path [joined $name]
    foreach words {
        {Tcl_TranslateFileName $name out} {Tcl_Access $name 0} {Tcl_GetPathType $name}
        {Tcl_FSAccess $path 0} {Tcl_FSGetPathType $path} {Tcl_FSGetNormalizedPath $path}
        {Tcl_FSGetTranslatedPath $path} {Tcl_FSGetTranslatedStringPath $path}
        {Tcl_FSConvertToPathType $path} {Tcl_FSEqualPaths $path $scratch/home/script}
        {Tcl_FSFileSystemInfo $path} {Tcl_FSPathSeparator $path}
    } {
        same "[lindex $words 0] <$name>" {relative [eval call $words]}
    }
    foreach words {{Tcl_Stat $name out} {Tcl_FSStat $path out} {Tcl_FSLstat $path out}} {
        same "[lindex $words 0] <$name>" {lindex [eval call $words] 0}
    }
    if {$name ne ""} {
        same "the native path of <$name>" {relative [nativePath $path]}
    }
}
same "a user that does not exist" {
    list [call Tcl_TranslateFileName ~no-such-user/x out] \
        [call Tcl_OpenFileChannel ~no-such-user/x r 0]
}
same "a home that changes" {
    set path [string cat ~ /x]
    set before [nativePath $path]
    set env(HOME) $scratch/home/folder
    relative [list $before [nativePath $path] [set env(HOME) $scratch/home]]
}
foreach words {
    {Tcl_EvalFile ~/script} {Tcl_FSEvalFile ~/script} {Tcl_FSEvalFileEx ~/script utf-8}
    {Tcl_FSCreateDirectory ~/made} {Tcl_FSCopyFile ~/script ~/made/copy}
    {Tcl_FSRenameFile ~/made/copy ~/made/moved} {Tcl_FSCopyDirectory ~/made ~/twin out}
    {Tcl_FSLink ~/link script 1} {Tcl_FSLink ~/link NULL 0} {Tcl_FSDeleteFile ~/link}
    {Tcl_FSUtime ~/script NULL} {Tcl_FSFileAttrsSet 2 ~/script 0o600}
    {Tcl_FSRemoveDirectory ~/made 1 out}
} {
    same $words {list [relative [call {*}$words]] [lsort [glob -tails -directory home * */*]]}
}
same "an attribute in a home folder" {
    scan [string map {o {}} [lindex [call Tcl_FSFileAttrsGet 2 ~/script out] 2]] %o
}
same "matching in a home folder" {
    lmap path [lindex [call Tcl_FSMatchInDirectory {} ~/twin * NULL] 1] {file tail $path}
}
same "opening in a home folder" {
    list [read [call Tcl_OpenFileChannel ~/script r 0]] \
        [read [lindex [call Tcl_FSOpenFileChannel ~/script r 0] 0]]
}
same "going to a home folder" {
    relative [list [call Tcl_Chdir ~/folder] [call Tcl_GetCwd out] [call Tcl_FSChdir ~] \
        [call TclpGetCwd out] [cd $scratch]]
}
same "matching a pair" {
    create $emoji {}
    relative [call Tcl_FSMatchInDirectory {} $scratch $pair* NULL]
}

foreach hex {6c69737420c3a9 6c69737420e9 6c69737420f09fa49d 6c69737420611aff efbbbf6c6973742061} {
    create script $hex
    same "the script $hex" {list [call Tcl_EvalFile script] [call Tcl_FSEvalFile script]}
}
same "a script in a named encoding" {call Tcl_FSEvalFileEx [create script 6c69737420a4] iso8859-15}
same "a script that is not there" {call Tcl_EvalFile missing}

foreach parts [list {} a {a b/ c} {a /b c} [list [string repeat x 300] y]] {
    same "joining <$parts>" {
        list [call Tcl_JoinPath [llength $parts] $parts before:] [call Tcl_FSJoinPath $parts -1] \
            [call Tcl_FSJoinPath $parts -2] [call Tcl_FSJoinToPath base [llength $parts] $parts]
    }
}
same "splitting" {list [call Tcl_SplitPath /a//b/ out out] [call Tcl_FSSplitPath a/b out]}
foreach mode {r r+ w a a+ rb ab {WRONLY APPEND} {RDONLY BINARY} {WRONLY CREAT EXCL}} {
    same "the mode $mode" {call TclGetOpenMode $mode out}
}
same "a wrong mode" {lindex [call TclGetOpenMode x out] 0}
same "home folders" {list [call TclpGetUserHome root out] [call TclpGetUserHome no-such-user out]}
same "the environment" {
    call Tcl_PutEnv TCLSHIM_TEST=$pair
    list [call TclGetEnv TCLSHIM_TEST out] [call TclGetEnv TCLSHIM_MISSING out] $env(TCLSHIM_TEST)
}
same "a name with a pair in the environment" {
    set env(TCLSHIM_$emoji) found
    call TclGetEnv TCLSHIM_$pair out
}

foreach parts [list {base ~/x} {base ~ y} {~a ~b c} {a ./~b} {./~a b} {{} ./~a} {a ~/x /y} {a ~no/ b} \
                   {//a b} {a ///b//c} {// a} {a/~b c} [list a $emoji]] {
    same "joining <$parts>" {
        list [call Tcl_JoinPath [llength $parts] [string map [list $emoji $pair] $parts] {}] \
            [call Tcl_FSJoinPath $parts -1] [call Tcl_FSJoinPath $parts 1] \
            [call Tcl_FSJoinToPath NULL [llength $parts] $parts] \
            [call Tcl_FSJoinToPath /base [llength $parts] $parts]
    }
}
foreach name [list ~ ~/a ~user/~a/b a/~b/~ ./~a //a/b /// {} {/a b/"c} a/$pair] {
    same "splitting <$name>" {
        list [call Tcl_SplitPath $name out out] [call Tcl_FSSplitPath [joined $name] out]
    }
}
same "two slashes at the start" {call Tcl_FSGetNormalizedPath //etc/x}
same "the attributes of a home folder" {expr {[lindex [call Tcl_FSFileAttrStrings ~ out] 0] != 0}}
foreach words {
    {TclpObjCreateDirectory ~/native} {TclpObjCopyFile ~/script ~/native/copy}
    {TclpObjRenameFile ~/native/copy ~/native/moved} {TclpObjAccess ~/native/moved 0}
    {TclpObjStat ~/native/moved out} {TclpObjCopyDirectory ~/native ~/second out}
    {TclpObjDeleteFile ~/second/moved} {TclpObjRemoveDirectory ~/native 1 out}
} {
    same $words {list [lindex [call {*}$words] 0] [lsort [glob -tails -directory home * */*]]}
}

file link home/shout /bin/echo
foreach words {
    {~/shout ~/x} {cat < ~/script} {cat <~/script} {< ~/script cat} {cat << ~/x}
    {true | ~/shout ~} {echo a 2> ~/errors} {echo a 2>>~/errors}
} {
    same "the pipeline $words" {
        set channel [call Tcl_OpenCommandChannel [llength $words] $words 4]
        list [read $channel] [close $channel] [file exists home/errors]
    }
}
same "a pipeline that cannot start" {
    relative [call TclCreatePipeline 3 {echo > home/folder} out NULL NULL NULL]
}
foreach script {{puts read} {error broken}} {
    same "the start-up file <$script>" {
        create home/rc [binary encode hex $script]
        inProcess {
            foreach tcl_rcFileName {~/missing ~/rc} {call Tcl_SourceRCFile}
        }
    }
}
same "a script in the encoding identity" {call Tcl_FSEvalFileEx [create script 6c69737420c3a9] identity}
