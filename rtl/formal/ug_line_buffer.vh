// In frames of any sizes, any pixel comes back in its own column, one row higher for each line
// since. The flush, the marks and `m_inside` are exact, and the RAM never reads what it is writing.
// prove: WIDTH=2 ABOVE_WIDTH=1 REACH=2 MAX_BEATS=4
// prove long: WIDTH=4 ABOVE_WIDTH=4 REACH=1 MAX_BEATS=8
// prove long: WIDTH=2 ABOVE_WIDTH=1 REACH=5 MAX_BEATS=4

initial assume (rst);

// Here a frame includes the lines of its flush.
wire [3:0] f_beats, f_lines, f_x, f_y;
wire f_eol, f_eof;
wire [3:0] f_height = f_lines - REACH;
wire f_step = f_y < f_height ? take : room;

ug_any_frames #(.MAX_BEATS(MAX_BEATS), .MIN_LINES(REACH + 1)) f_frames (
    clk, rst, f_step, f_beats, f_lines, f_x, f_y, f_eol, f_eof
);

(* anyconst *) reg [X_BITS-1:0] f_column;
(* anyseq *) wire f_pick;
reg [WIDTH-1:0] f_pixel;
reg [2*REACH:0] f_row;  // a bit for the row that the pixel has reached; none once it is gone
reg f_valid, f_in_column;
reg [2*REACH+2:0] f_marks;

wire [2*REACH:0] f_inside;

always @(posedge clk) begin
  {f_valid, f_in_column, f_marks} <= {f_step, f_step && f_x == f_column, f_inside, f_eol, f_eof};
  if (f_step && f_x == f_column) begin
    f_row <= f_y == 0 ? 0 : f_row >> 1;
    if (take && f_pick) {f_row, f_pixel} <= {1'b1, {2 * REACH{1'b0}}, s_data};
  end
  if (rst) {f_valid, f_in_column, f_row} <= 0;
end

always @*
  if (!rst) begin
    if (take) assume (f_y < f_height && s_eol == f_eol && s_eof == (f_eol && f_y == f_height - 1));

    assert (x == f_x && issue == (f_step && f_y >= REACH) && m_valid == f_valid);
    if (m_valid) assert ({m_inside, m_eol, m_eof} == f_marks);
    if (m_valid && step) assert (m_x != x);

    // For the induction
    assert ({!flushing, stored} == f_inside);
    if (flushing) assert (before_last_x == f_beats - 2 && at_last_x == f_eol);
    else if (x != 0) assert (before_last_x == x - 1);
    assert (f_in_column == (m_valid && m_x == f_column));

    cover (f_in_column && f_row[0] && m_above[0]);
    cover (f_in_column && f_row[REACH] && m_eof && take);
  end

(* hierconn, mem2reg *) wire [BELOW_BITS+ABOVE_BITS-1:0] \ram.words [0:MAX_BEATS-1];
wire [BELOW_BITS+ABOVE_BITS-1:0] f_word = \ram.words [f_column];
wire [WIDTH+BELOW_BITS+ABOVE_BITS-1:0] f_out = {m_below, m_centre, m_above};

genvar f_at;
for (f_at = 0; f_at <= 2 * REACH; f_at = f_at + 1) begin : f_rows
  localparam BITS = f_at < REACH ? ABOVE_WIDTH : WIDTH;
  localparam LOW = f_at < REACH ? f_at * ABOVE_WIDTH : ABOVE_BITS + (f_at - REACH) * WIDTH;

  assign f_inside[f_at] = f_y + f_at >= 2 * REACH && f_y + f_at < f_height + 2 * REACH;

  always @*
    if (!rst) begin
      if (f_in_column && f_row[f_at]) assert (f_out[LOW+:BITS] == f_pixel[BITS-1:0]);

      // For the induction
      if (!f_in_column && f_row >> 1 >> f_at & 1)
        assert ((f_word >> LOW) % 2 ** BITS == f_pixel[BITS-1:0]);
    end
end
