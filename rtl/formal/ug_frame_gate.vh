// One frame is inside at a time, and settings load only while none is. A frame with a commit loads
// once before it enters, which is the only wait that the gate adds.
// prove:

initial assume (rst);

ug_stream_rules #(.WIDTH(2), .INPUT(1)) f_in (clk, rst, s_valid, s_ready, {s_eof, s_commit});

reg f_inside;  // from a frame's first beat until `done`
reg f_whole;  // its last beat has entered
reg f_loaded;  // for the frame on offer

wire f_must_load = s_valid && s_commit && !f_loaded;

always @(posedge clk) begin
  if (load && s_valid && s_commit) f_loaded <= 1'b1;
  if (take) {f_inside, f_whole, f_loaded} <= {1'b1, s_eof, 1'b0};
  if (done || rst) {f_inside, f_whole} <= 2'b00;
  if (rst) f_loaded <= 1'b0;
end

always @*
  if (!rst) begin
    if (s_valid && !f_inside) assume (!s_eof);
    if (s_valid && f_inside && !f_whole) assume (!s_commit);
    if (done) assume (f_whole || (take && s_eof));
    if (load_idle) assume (!f_inside && !s_valid);

    assert (take == (s_valid && s_ready));
    assert (take == (s_valid && room && !f_whole && !f_must_load));
    assert (load == (load_idle || (f_must_load && !f_inside)));
    assert (idle == !f_inside);

    // For the induction
    assert (receiving == (f_inside && !f_whole) && finishing == f_whole);
    if (f_inside) assert (!f_loaded);
    if (!receiving) assert (loaded == f_loaded);

    cover (take && f_loaded);
    cover (f_must_load && f_whole && done);
    cover (take && done);
    cover (load_idle);
  end
