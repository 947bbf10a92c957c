// A clock later each pixel has the value of the site that its column gives it, or NEUTRAL.
// prove: WIDTH=2 PPC=4 NEUTRAL=2
// prove long: WIDTH=8 PPC=1 NEUTRAL=0

reg f_past = 1'b0, f_bypass;
reg [1:0] f_site;
reg [4*WIDTH-1:0] f_values;
integer f_lane;

always @(posedge clk) {f_past, f_bypass, f_site, f_values} <= {1'b1, bypass, site, of_sites};

always @*
  if (f_past) begin
    for (f_lane = 0; f_lane < PPC; f_lane = f_lane + 1)
      assert (of_pixels[f_lane*WIDTH+:WIDTH] ==
              (f_bypass ? NEUTRAL : f_values[(f_site^f_lane%2)*WIDTH+:WIDTH]));

    cover (f_site == 3 && of_pixels[WIDTH-1:0] != NEUTRAL);
  end
