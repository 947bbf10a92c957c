// With any legal master, each write reaches the port once, each read returns the port's word for
// its address, and each is answered with OKAY within three clocks.
// prove: ADDRESS_BITS=16
// induction: 5

initial assume (rst);

wire [3:0] f_open_aw, f_open_w, f_open_ar;
reg [31:0] f_word;

ug_axil_rules #(.ADDRESS_BITS(ADDRESS_BITS), .PATIENCE(3)) f_bus (
    clk, rst,
    s_axi_awaddr, s_axi_awvalid, s_axi_awready,
    s_axi_wdata, s_axi_wstrb, s_axi_wvalid, s_axi_wready,
    s_axi_bresp, s_axi_bvalid, s_axi_bready,
    s_axi_araddr, s_axi_arvalid, s_axi_arready,
    s_axi_rdata, s_axi_rresp, s_axi_rvalid, s_axi_rready,
    f_open_aw, f_open_w, f_open_ar
);

wire f_read = s_axi_arvalid && s_axi_arready;

always @(posedge clk) if (f_read) f_word <= read_data;

always @*
  if (!rst) begin
    assert (write == (s_axi_awvalid && s_axi_awready) && write == (s_axi_wvalid && s_axi_wready));
    if (write) assert (write_address == (s_axi_awaddr & ~3) && write_data == s_axi_wdata);
    if (write) assert (write_whole == (s_axi_wstrb == 4'b1111));
    if (f_read) assert (read_address == (s_axi_araddr & ~3));
    if (s_axi_rvalid) assert (s_axi_rdata == f_word && s_axi_rresp == 0);
    if (s_axi_bvalid) assert (s_axi_bresp == 0);

    // For the induction
    assert (f_open_aw == s_axi_bvalid && f_open_w == s_axi_bvalid && f_open_ar == s_axi_rvalid);

    cover (s_axi_bvalid && s_axi_bready && s_axi_rvalid && s_axi_rready);
    cover (s_axi_bvalid && !s_axi_bready && s_axi_awvalid && s_axi_wvalid);
    cover (s_axi_rvalid && !s_axi_rready && s_axi_arvalid);
    cover (write && !write_whole);
  end
