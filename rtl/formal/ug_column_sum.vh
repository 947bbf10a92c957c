// Fed as by a line buffer, any column's sum is that of its rows with the edge rows repeated, two
// clocks later. No word is used that the RAM read while it was being written.
// prove: BITS=1 LANES=2 REACH=1 MAX_BEATS=4
// prove long: BITS=2 LANES=1 REACH=2 MAX_BEATS=8
// induction: 5

initial assume (rst);

localparam F_ROWS = 2 * REACH + 1;

// Here a frame includes the lines of its flush.
wire [3:0] f_beats, f_lines, f_x, f_y;
wire f_eol, f_eof;
wire [3:0] f_height = f_lines - REACH;

ug_any_frames #(.MIN_BEATS(4), .MAX_BEATS(MAX_BEATS), .MIN_LINES(F_ROWS + REACH)) f_frames (
    clk, rst, s_valid, f_beats, f_lines, f_x, f_y, f_eol, f_eof
);

(* anyconst *) reg [X_BITS-1:0] f_column;
(* anyconst *) reg [$clog2(LANES+1)-1:0] f_lane;
reg [F_ROWS*BITS-1:0] f_rows;  // of that lane of that column, top in the low bits
reg [SUM_BITS-1:0] f_sum;
reg [3:0] f_marks_1, f_marks_2;
reg [3:0] f_x_1, f_x_2;
reg f_collided;

wire f_arrives = s_valid && f_x == f_column;
wire [BITS-1:0] f_top = f_rows[0+:BITS], f_bottom = f_rows[2*REACH*BITS+:BITS];
wire [BITS-1:0] f_new = f_y < f_height ? s_bottom[f_lane*BITS+:BITS] : f_bottom;

always @(posedge clk) begin
  if (f_arrives) f_rows <= f_y == 0 ? {F_ROWS{f_new}} : {f_new, f_rows[F_ROWS*BITS-1:BITS]};
  {f_marks_2, f_marks_1} <= {f_marks_1, f_arrives, s_valid && f_y >= REACH, f_eol, f_eof};
  {f_x_2, f_x_1} <= {f_x_1, f_x};
  f_collided <= write && write_x == x;
  if (rst) {f_marks_1, f_marks_2, f_x_1, f_x_2, f_collided} <= 0;
end

(* hierconn, mem2reg *) wire [LANES*KEPT-1:0] \ram.words [0:MAX_BEATS-1];
wire [LANES*KEPT-1:0] f_word = \ram.words [f_column];
wire [KEPT-1:0] f_kept = f_word[f_lane*KEPT+:KEPT];
wire [4:0] f_seen = f_column < f_beats ? f_y + (f_column < f_x) : 0;  // rows of the column
wire [SUM_BITS-1:0] f_rest = f_sum - f_top * (f_seen < REACH ? F_ROWS - 2 * f_seen : 1);
integer f_row;

always @* begin
  f_sum = 0;
  for (f_row = 0; f_row < F_ROWS; f_row = f_row + 1) f_sum = f_sum + f_rows[f_row*BITS+:BITS];
end

always @*
  if (!rst) begin
    assume (f_lane < LANES);
    assume (x == (!s_valid ? f_x : f_eol ? 0 : f_x + 1));
    if (s_valid) assume ({s_eol, s_eof} == {f_eol, f_eof});
    for (f_row = 0; f_row < F_ROWS; f_row = f_row + 1)
      if (s_valid)
        assume (s_inside[f_row] == (f_y + f_row >= 2 * REACH && f_y + f_row < f_lines + REACH));
    if (f_arrives && s_inside[0]) assume (s_top[f_lane*BITS+:BITS] == f_rows[BITS+:BITS]);

    assert (m_valid == f_marks_2[2]);
    if (m_valid) assert ({m_eol, m_eof} == f_marks_2[1:0]);
    if (m_valid && f_marks_2[3]) assert (m_sums[f_lane*SUM_BITS+:SUM_BITS] == f_sum);
    if (s_valid) assert (!f_collided);

    // For the induction
    assert (write_x == f_x_2);
    for (f_row = 1; f_row < F_ROWS; f_row = f_row + 1)
      if (f_seen != 0 && f_row + f_seen <= F_ROWS) assert (f_rows[f_row*BITS+:BITS] == f_top);
    if (f_seen != 0 && !f_marks_1[3] && !f_marks_2[3])
      assert (f_kept == {f_seen < F_ROWS ? f_top : f_bottom, f_rest});

    cover (m_valid && f_marks_2[3] && m_eof && f_top != f_bottom);
  end
