# frozen_string_literal: true

# A first call loads no file that the call itself does not reach, and the method is verified once the file is loaded.
require "tmpdir"
require "rtr"
require_relative "../assertions"
extend Assertions

class Report
  extend RTR::Annotate

  type '(%bool as_pdf) -> Integer'
  def pages(as_pdf) = as_pdf ? Pdf::PAGES : 1

  type '(Font or nil, ?Array<Font>) -> Integer'
  def size(_font, _others = []) = 1

  type '(%bool) -> Integer'
  def margin(wide) = wide ? Paper::MARGIN : 1
end

Dir.mktmpdir do |directory|
  { Pdf: "PAGES = 2", Font: "", Paper: "MARGIN = 3" }.each do |name, body|
    File.write(path = File.join(directory, "#{name}.rb"), "class #{name}; #{body}; end")
    autoload name, path
  end
  report = Report.new

  same [1] * 4, [report.pages(false), report.size(nil), report.size(nil, []), report.margin(false)]
  check %i[Pdf Font Paper].all? { |name| autoload?(name) }, "nothing is loaded"
  same :unknown, verdict("Report#pages")

  same [2, 2, :proved], [report.pages(true), report.pages(true), verdict("Report#pages")]
  same [1, :caller, :proved], [report.size(Font.new), blame { report.size(1) }, verdict("Report#size")]
  same [["Report#margin", :proved]], (RTR.verify.map { |result| [result.subject, result.verdict] })
end
