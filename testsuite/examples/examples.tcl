# SPDX-License-Identifier: GPL-3.0-or-later
# What the tests of the examples share. Each NAME.exp builds its example, runs it, and makes mistakes in it:
#
#   set program [example_build battleship]
#   example_mistake "a debug print" ifc-explicit main.c {
#       fleet_place(&bob_fleet, &bob_dice);
#   } {
#       ...
#       printf("%d\n", bob_fleet.ship_at[0][0]); // here
#   }

set env(no_proxy) 127.0.0.1

proc example_make {folder} {
    ifc_run -dir $folder make --silent $::example_name ROOT=$::ifc_root OUT=out CC=$::ifc_cc \
        "CFLAGS=-O2 -fdiagnostics-plain-output"
}

# Builds a copy of an example with the examples' own Makefile, and returns the program. A failure ends the test file.
proc example_build {name} {
    set ::example_name $name
    set ::example_folder [ifc_scratch $name]
    file copy $::ifc_root/examples/Makefile $::ifc_root/examples/$name $::example_folder
    if {![ifc_expect "$name builds without a finding or a warning" [example_make $::example_folder] -output ""]} {
        return -code return
    }
    return $::example_folder/out/$name/$name
}

# The places, as FILE:LINE, where a text stands in the example's copy in a folder.
proc example_find {folder text} {
    set places {}
    foreach path [lsort [glob -tails -directory $folder $::example_name/*.c]] {
        foreach index [lsearch -all -regexp [split [ifc_read $folder/$path] \n] ***=$text] {
            lappend places $path:[incr index]
        }
    }
    return $places
}

# example_mistake WHAT RULE FILE OLD NEW ?-at TEXT?
# Edits a copy of the example that was built last, and builds it. OLD must occur once in FILE; in NEW, a line of
# "..." stands for OLD. There must be one error for each RULE, on the line that has "// here". Where that line is in a
# helper, -at names the calls that hand the secret over: each has an error, and its path leads to that line.
proc example_mistake {what rule file old new {option -at} {calls "// here"}} {
    set name "$::example_name: $what is rejected"
    set folder [ifc_scratch $::example_name]
    exec cp -a $::example_folder/. $folder

    set path $folder/$::example_name/$file
    set text [ifc_read $path]
    set old [string trim $old]
    if {[regexp -all ***=$old $text] != 1} {
        return [fail "$name: the text to replace does not occur once in $file"]
    }
    set new [string map [list \x01 $old] [regsub -line {^ *\.\.\.$} $new \x01]]
    ifc_write $path [string map [list $old "[string trim $new]\n"] $text]

    set result [example_make $folder]
    # The units that were not compiled again name their files in the first copy.
    set output [string map [list $::example_folder/ ""] [dict get $result output]]
    set expected [concat {*}[lmap place [example_find $folder $calls] {lmap each $rule {list $place \[$each\]}}]]
    set errors [lmap {line place found} [regexp -all -inline -line {^(.*):\d+: error: .* (\S+)$} $output] {
        list $place $found
    }]
    set mistake [example_find $folder "// here"]
    ifc_assert $name {[dict get $result status] == 2 && $expected ne "" && $errors eq $expected
                      && [string first $mistake: $output] >= 0} "expected $expected, from $mistake\n$output"
}

# Starts the example's server.py with these arguments, runs the script in the caller's scope, and stops the server.
# The script sees `ports`, and `transcript`, the file that the server prints to.
proc example_with_server {arguments script} {
    upvar ports ports transcript transcript
    set transcript [ifc_scratch server]/transcript
    set server [exec $::ifc_python $::example_folder/$::example_name/server.py {*}$arguments >& $transcript &]
    try {
        for {set tries 0} {![regexp {^listening on ([\d ]+)\n} [ifc_read $transcript] -> ports]} {incr tries} {
            if {$tries == 3000} {
                error "the server of $::example_name did not start: [ifc_read $transcript]"
            }
            after 20
        }
        uplevel 1 $script
    } finally {
        exec sh -c "kill $server"
    }
}

# A file's text as a result, for ifc_expect.
proc example_file {path} {
    dict create status 0 output [ifc_read $path]
}
