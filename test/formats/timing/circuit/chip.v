// One path of each kind, each with an endpoint named after it.
module block (a, y);
  input a;
  output y;
  BUF inner (.A(a), .Y(y));
endmodule

module chip (clk, in, free, out, limited, loose);
  input clk, in, free;
  output out, limited, loose;
  BUF tree (.A(clk), .Y(ck));
  INV flip (.A(ck), .Y(ckn));
  DFF from_port (.CK(ck), .D(in), .Q(q));
  block sub (.a(q), .y(n1));
  DFF whole_cycle (.CK(ck), .D(n1), .Q(q1));
  DFF half_cycle (.CK(ckn), .D(q), .Q(q2));
  DFF two_cycles (.CK(ck), .D(q1), .Q(q3));
  INV toggle (.A(slow), .Y(n2));
  DFF divider (.CK(ck), .D(n2), .Q(slow));
  DFF divided (.CK(slow), .D(q4), .Q(q4));
  BUF drive (.A(q3), .Y(out));
  BUF limit (.A(q2), .Y(limited));
  BUF feed (.A(free), .Y(loose));
endmodule
