# SPDX-License-Identifier: GPL-3.0-or-later
# What the tests of ifc-check share. They work in one folder at a time, $dir.

set here $srcdir/$subdir

# Starts a new folder, with files given as NAME TEXT pairs. A text's first line is the one after its brace.
proc start {args} {
    set ::dir [ifc_scratch check]
    file mkdir $::dir/.git ;# so that it is a source root of its own
    foreach {name text} $args {
        ifc_write $::dir/$name [regsub {^\n} $text ""]
    }
}

# Starts a new folder with the sample program, whose units are $units.
set units {main.c account.c log.c}
proc start_sample {} {
    start
    file copy {*}[glob $::here/program/*] $::dir
}

# A step that is not under test is reported only if it fails.
proc must {result what} {
    if {[dict get $result status] ne 0} {
        ifc_expect "preparing: $what" $result
    }
    dict get $result output
}

proc tool {args} {
    must [ifc_run -dir $::dir {*}$args] $args
}

proc plain_gcc {args} {
    tool {*}$::ifc_cc -I$::ifc_root/attrs {*}$args
}

proc record {args} {
    must [ifc_gcc -dir $::dir -fplugin-arg-ifc-whole-program {*}$args] $args
}

proc check {args} {
    ifc_run -dir $::dir $::ifc_check {*}$args
}

# Checks with the sample's policy, for explicit flows.
proc check_sample {args} {
    check --policy account.policy --no-implicit {*}$args
}

# The sample's one explicit leak is found, and nothing else is said against it.
proc expect_sample_leak {name args} {
    ifc_expect $name [check_sample {*}$args] -status 1 -match {^main.c:10:\d+: error: .*\[ifc-explicit\]$} \
        -match {^ifc-check: 1 error, 0 folded findings; no budget ran out$} -reject {warning:}
}
