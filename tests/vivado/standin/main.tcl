# Stands in for Vivado: runs a script, checks each call against the table of real commands, and
# records it. Usage: tclsh main.tcl SCENARIO -mode batch -source SCRIPT -log LOG -nojournal
#
# SCENARIO sets `commands` (the table), `record` (a file) and `scenario` (what is to go wrong).

source [lindex $argv 0]
foreach part {design catalogue block_design constraints} {
    source [file join [file dirname [info script]] $part.tcl]
}

proc record {args} {
    set channel [open $::record a]
    fconfigure $channel -encoding utf-8
    puts $channel [join [string map {\n " "} $args] \t]
    close $channel
}

# A use that the real Vivado would not accept. No `catch` in the script can hide it.
proc misuse {reason} {
    record MISUSE $reason
    exit 99
}

proc say {line} {
    puts $line
    puts $::log $line
}

proc leave {{status 0}} {
    say "INFO: \[Common 17-206\] Exiting Vivado"
    close $::log
    exit $status
}

proc planned {key {default ""}} {
    expr {[dict exists $::scenario {*}$key] ? [dict get $::scenario {*}$key] : $default}
}

proc write_file {path text} {
    file mkdir [file dirname $path]
    set channel [open $path w]
    puts $channel $text
    close $channel
}

# Returns the options as a dictionary, and the other words.
proc parse_call {command words} {
    set known [dict get $::commands $command options]
    set options {}
    set operands {}
    while {[llength $words]} {
        set words [lassign $words word]
        if {![regexp {^-[a-z]} $word]} {
            lappend operands $word
        } elseif {![dict exists $known $word]} {
            misuse "$command has no option $word"
        } elseif {![dict get $known $word]} {
            dict set options $word 1
        } elseif {[llength $words]} {
            set words [lassign $words value]
            dict set options $word $value
        } else {
            misuse "$command $word lacks its value"
        }
    }
    lassign [dict get $::commands $command operands] fewest most
    set count [llength $operands]
    if {$command eq "set_property" && [dict exists $options -dict]} {incr count 2}
    if {$command eq "make_wrapper" && [dict exists $options -files]} {incr count}
    if {$count < $fewest || $count > $most} {
        misuse "$command takes $fewest to $most operands, not $count"
    }
    list $options $operands
}

proc dispatch {command args} {
    lassign [parse_call $command $args] options operands
    record $command {*}$args
    if {$command eq [planned killed_in]} {exit 137}
    if {[set message [planned [list message $command]]] ne ""} {
        report_message $message
    }
    set behaviour ::on::[string map {:: _} $command]
    if {[info procs $behaviour] ne ""} {
        return [$behaviour $options {*}$operands]
    }
}

proc report_message {message} {
    foreach id $::promoted {
        set message [string map [list "CRITICAL WARNING: \[$id\]" "ERROR: \[$id\]"] $message]
    }
    say $message
    if {[string match ERROR:* $message]} {error "the command failed due to earlier errors"}
}

proc interpreter {commands} {
    set child [interp create]
    foreach command $commands {interp alias $child $command {} dispatch $command}
    interp alias $child unknown {} apply {{command args} {misuse "there is no command $command"}}
    return $child
}

lassign [lrange $argv 1 end] mode_flag mode source_flag script log_flag log_file last
if {"$mode_flag $mode $source_flag $log_flag $last" ne "-mode batch -source -log -nojournal"} {
    misuse "Vivado was started with $argv"
}
set promoted {}
set log [open $log_file w]
say "# Vivado v2023.2 (64-bit)"

set vivado [interpreter [dict keys $commands]]
interp alias $vivado puts {} say
interp alias $vivado exit {} leave
if {[catch {$vivado eval [list source $script]} reason]} {
    if {![string match "*earlier errors" $reason]} {misuse $::errorInfo}
    leave 1
}
leave
