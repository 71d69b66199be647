require "rtr"

class Settings
  extend RTR::Annotate

  # holds: Settings#path  twin: "settings") ~> "settings\0")
  type '() -> String'
  def path = File.join(ENV["SETTINGS"] || "config", "settings")
end
