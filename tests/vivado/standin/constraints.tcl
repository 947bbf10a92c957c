# What the stand-in does with a block design's XDC files. A clock is known by the pin that drives it.

set bounded {}
set clocked {}

proc on::create_clock {options port} {lappend ::clocked $port}
proc on::get_iobanks {options bank} {return bank$bank}

# Only the pixel clock is asked for by its pin.
proc on::get_pins {options path} {
    set pattern [format {\) %s \([^;]*\.%s *\(pixel_clk\)} {*}[split $path /]]
    foreach file $::sources {
        if {[regexp $pattern [text_of $file]]} {return hdmi/pixel_clk}
    }
    misuse "no instance has the pixel clock on a pin $path"
}

proc on::get_clocks {options {name ""}} {
    if {[dict exists $options -of_objects]} {return [dict get $options -of_objects]}
    if {![regexp {^clk_fpga_(\d)$} $name -> index]} {misuse "there is no clock $name"}
    find_in_cell ps/FCLK_CLK$index {needs offers}
}

proc on::set_max_delay {options delay} {
    if {![dict exists $options -datapath_only]} {misuse "the bound counts the skew of two clocks"}
    lappend ::bounded [list [dict get $options -from] [dict get $options -to]]
}

proc check_pads {} {
    set pins {}
    foreach port $::top_ports {
        foreach name {PACKAGE_PIN IOSTANDARD} {
            if {![dict exists $::properties $port $name]} {misuse "$port has no $name"}
        }
        set pin [dict get $::properties $port PACKAGE_PIN]
        if {$pin in $pins} {misuse "two ports are on $pin"}
        lappend pins $pin
        if {[string match *clk_hs_p $port] && $port ni $::clocked} {misuse "$port has no clock"}
    }
}

# A cell whose interfaces are in two clocks has paths between them.
proc check_crossings {} {
    set clocks {}
    foreach interface $::buses {
        dict lappend clocks [file dirname $interface] [clock_of $interface]
    }
    dict for {cell own} $clocks {
        foreach from $own {
            foreach to $own {
                if {$from ne $to && [list $from $to] ni $::bounded} {
                    misuse "the paths in $cell from $from to $to have no bound"
                }
            }
        }
    }
}

proc apply_constraints {} {
    set ::ports {}
    foreach port $::top_ports {dict set ::ports $port 1}
    set xdc [interpreter {
        create_clock get_clocks get_iobanks get_pins get_ports set_max_delay set_property
    }]
    foreach file $::constraints {$xdc eval [list source $file]}
    check_pads
    check_crossings
}
