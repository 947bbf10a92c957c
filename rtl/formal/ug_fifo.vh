// Words leave in the order that they came, each once, and can leave on the clock after.
// prove: WIDTH=2 DEPTH=4
// prove long: WIDTH=2 DEPTH=2
// prove long: WIDTH=2 DEPTH=16

initial assume (rst);

wire [PLACE_BITS:0] f_level;
wire [DEPTH*WIDTH-1:0] f_words;
integer f_place;

ug_ideal_queue #(WIDTH, DEPTH) f_queue (clk, rst, push, tail, pop, f_level, f_words);
ug_stream_rules #(.WIDTH(WIDTH)) f_out (clk, rst, filled, pop, head);

always @*
  if (!rst) begin
    if (pop) assume (filled);
    if (push) assume (f_level < DEPTH || pop);

    assert (filled == (f_level != 0));
    if (filled) assert (head == f_words[WIDTH-1:0]);

    // For the induction
    assert (write_place == read_place + f_level[PLACE_BITS-1:0]);
    for (f_place = 0; f_place < DEPTH; f_place = f_place + 1)
      if (f_place < f_level)
        assert (words[(read_place+f_place)%DEPTH] == f_words[f_place*WIDTH+:WIDTH]);

    cover (f_level == DEPTH && push && pop);
    cover (f_level == 1 && pop && read_place == DEPTH - 1);
  end
