# What the stand-in does for a block design. Our own cell's pins come from its Verilog; those of
# AMD's cells are listed here, from exported designs. `needs` must all be connected.

set catalogue {
    processing_system7 {
        needs {M_AXI_GP0 S_AXI_HP0 M_AXI_GP0_ACLK S_AXI_HP0_ACLK IRQ_F2P}
        offers {FCLK_CLK0 FCLK_RESET0_N}
        addresses {Data S_AXI_HP0/HP0_DDR_LOWOCM}
    }
    axi_vdma {
        needs {
            S_AXI_LITE S_AXIS_S2MM M_AXI_S2MM M_AXI_MM2S M_AXIS_MM2S axi_resetn s_axi_lite_aclk
            s_axis_s2mm_aclk m_axi_s2mm_aclk m_axi_mm2s_aclk m_axis_mm2s_aclk
        }
        offers {s2mm_introut mm2s_introut}
        addresses {S_AXI_LITE/Reg}
    }
    proc_sys_reset {
        needs {slowest_sync_clk ext_reset_in}
        offers {peripheral_aresetn interconnect_aresetn}
    }
    smartconnect {needs {aclk aresetn} counted {NUM_SI S%02d_AXI NUM_MI M%02d_AXI}}
    xlconcat {needs {dout} counted {NUM_PORTS In%d}}
}

set cells {}
set connected {}
set mapped {}

proc setting {cell name} {dict get $::properties $cell CONFIG.$name}

proc cell_has {cell what} {
    if {![dict exists $::cells $cell]} {misuse "there is no cell $cell"}
    set entry [dict merge {offers {} addresses {} counted {}} [dict get $::cells $cell]]
    if {$what ne "needs"} {return [dict get $entry $what]}
    dict for {count pattern} [dict get $entry counted] {
        for {set index 0} {$index < [setting $cell $count]} {incr index} {
            dict lappend entry needs [format $pattern $index]
        }
    }
    dict get $entry needs
}

proc find_in_cell {path kinds} {
    regexp {^([^/]*)/?(.*)} $path -> cell name
    foreach kind $kinds {
        if {$name in [cell_has $cell $kind]} {return $path}
    }
    misuse "the cell $cell has no $name"
}

# As Vivado does it: ports named PREFIX_SIGNAL become the interface PREFIX.
proc module_entry {module} {
    set ::ports [ports_of $module]
    set needs {}
    set addresses {}
    foreach port [dict keys $::ports] {
        regexp {^([sm]_axis?)_} $port -> port
        lappend needs $port
        if {$port eq "s_axi"} {set addresses s_axi/reg0}
    }
    dict create needs [lsort -unique $needs] addresses $addresses
}

proc on::create_bd_design {options name} {require project; set ::bd $name}
proc on::create_bd_cell {options name} {
    if {[dict get $options -type] eq "module"} {
        dict set ::cells $name [module_entry [dict get $options -reference]]
        return $name
    }
    set type [string map {xilinx.com:ip: ""} [dict get $options -vlnv]]
    if {![dict exists $::catalogue $type]} {misuse "there is no IP $type"}
    dict set ::cells $name [dict get $::catalogue $type]
    return $name
}

proc on::get_bd_cells {options cell} {cell_has $cell offers; return $cell}
proc is_interface {path} {regexp -nocase {/[sm]\d*_axis?(_(lite|gp0|hp0|s2mm|mm2s))?$} $path}
proc on::get_bd_pins {options path} {
    if {[is_interface $path]} {misuse "$path is an interface"}
    find_in_cell $path {needs offers}
}
proc on::get_bd_intf_pins {options path} {
    if {![is_interface $path]} {misuse "$path is no interface"}
    find_in_cell $path needs
}
proc on::get_bd_addr_spaces {options path} {find_in_cell $path addresses}
proc on::get_bd_addr_segs {options path} {find_in_cell $path addresses}
proc on::assign_bd_address {options segment} {lappend ::mapped $segment}

proc on::connect_bd_net {options driver load} {
    if {$load in $::connected} {misuse "$load has two drivers"}
    lappend ::connected $driver $load
}
proc on::connect_bd_intf_net {options master slave} {
    if {$master in $::connected || $slave in $::connected} {misuse "$master or $slave is in use"}
    if {![regexp -nocase {/m.* .*/s} "$master $slave"]} {misuse "$master cannot drive $slave"}
    lappend ::connected $master $slave
}

proc on::validate_bd_design {options} {
    foreach cell [dict keys $::cells] {
        foreach pin [cell_has $cell needs] {
            if {"$cell/$pin" ni $::connected} {misuse "$cell/$pin is not connected"}
        }
        foreach segment [lsearch -all -inline [cell_has $cell addresses] */*] {
            if {"$cell/$segment" ni $::mapped} {misuse "$cell/$segment has no address"}
        }
    }
    if {[setting vdma c_m_axis_mm2s_tdata_width] != [dict get $::ports s_axis_tdata]} {
        misuse "the VDMA's stream is not as wide as s_axis_tdata"
    }
    foreach {side port} {mm2s s_axis_tdata s2mm m_axis_tdata} {
        set bits [setting vdma c_m_axi_${side}_data_width]
        if {$bits ni {32 64 128 256 512 1024} || $bits < [dict get $::ports $port]} {
            misuse "the VDMA cannot carry $port on $bits bits"
        }
    }
    reach validation
}

proc on::get_files {options name} {
    if {$name ne "$::bd.bd"} {misuse "the project has no file $name"}
    return $name
}
proc on::generate_target {options what design} {
    require validation
    write_file $::project.gen/sources_1/bd/$::bd/hw_handoff/$::bd.hwh handoff
}
proc on::make_wrapper {options} {require validation; reach wrapper}
