# SPDX-License-Identifier: GPL-3.0-or-later
# Applies a policy to a few lines of C, in the scratch folder $dir.

set prelude {#include <ifc.h>
int shown;
void show(const void *);}

proc compile {policy source args} {
    ifc_write $::dir/p $policy
    ifc_write $::dir/t.c "$::prelude\n#line 1\n$source"
    ifc_gcc -dir $::dir -fplugin-arg-ifc-policy=p -std=gnu17 -O2 -S t.c {*}$args
}

# Checks the units as one program.
proc check {policy args} {
    ifc_write $::dir/p $policy
    foreach source $args {
        set unit u[incr count]
        ifc_write $::dir/$unit.c "$::prelude\n#line 1\n$source"
        set result [ifc_gcc -dir $::dir -fplugin-arg-ifc-whole-program -fcommon -c $unit.c]
        if {[dict get $result status] ne 0} {
            return $result
        }
        lappend objects $unit.o
    }
    ifc_run -dir $::dir $::ifc_check --policy p {*}$objects
}

# The plugin reports the lines that end in "// leak", and no others.
proc leaks {name policy source args} {
    set result [compile $policy $source {*}$args]
    set marked [lmap index [lsearch -all -glob [split $source \n] "*// leak"] {expr {$index + 1}}]
    set reported [lmap {all line} [regexp -all -inline -line {^t\.c:(\d+):\d+: error: .*\[ifc-} [dict get $result output]] {
        set line
    }]
    ifc_assert $name {[lsort -integer $reported] eq $marked && [dict get $result status] eq [expr {$marked ne ""}]} \
        "expected errors at: $marked\n[dict get $result output]"
}

proc literal {text} {
    regsub -all {\W} $text {\\&}
}

# The result is one error, in a line of the policy.
proc one_problem {name result status line message} {
    set errors [regexp -all {error: } [dict get $result output]]
    ifc_assert "$name: one error" {$errors == 1} [dict get $result output]
    ifc_expect $name $result -status $status -match "^p:$line:.*error: .*[literal $message]"
}
