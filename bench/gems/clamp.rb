# frozen_string_literal: true

# needs: clamp
# Debian: ruby-clamp
require "rtr"
require "clamp"

RTR.type Clamp::Attribute::Declaration, :define_appender_for, '(Clamp::Option::Definition or Clamp::Parameter::Definition) -> Symbol'
RTR.type Clamp::Attribute::Definition, :append_method, '() -> String'
RTR.type Clamp::Attribute::Definition, :help, '() -> Array<String>'
RTR.type Clamp::Attribute::Definition, :hidden?, '() -> true or nil'
RTR.type Clamp::Attribute::Definition, :initialize, '(Hash<Symbol, String or Symbol or false> or Hash<Symbol, Integer or String> or Hash<Symbol, Array<String>>) -> self'
RTR.type Clamp::Attribute::Definition, :initialize, '(Hash<Symbol, String or true> or Hash<Symbol, Symbol or true> or Hash<Symbol, Array<Integer> or true>) -> self'
RTR.type Clamp::Attribute::Definition, :of, '(Clamp::Command) -> Clamp::Attribute::Instance'
RTR.type Clamp::Attribute::Definition, :required?, '() -> %bool or nil'
RTR.type Clamp::Attribute::Instance, :default, '() -> Integer or String or Array<%any> or false or nil'
RTR.type Clamp::Attribute::Instance, :default_from_environment, '() -> Integer or String or %bool or nil'
RTR.type Clamp::Attribute::Instance, :defined?, '() -> %bool'
RTR.type Clamp::Attribute::Instance, :get, '() -> Integer or String or Array<String> or %bool or nil'
RTR.type Clamp::Command, :request_help, '() -> %any'
RTR.type Clamp::Command, :signal_usage_error, '(String) -> %any'
RTR.type Clamp::Command, :subcommand_missing, '(String) -> %any'
RTR.type Clamp::Help::Builder, :puts, '(*String) -> nil'
RTR.type Clamp::Help::Builder, :string, '() -> String'
RTR.type Clamp::Messages, :messages, '() -> Hash<Symbol, String>'
RTR.type Clamp::Option::Declaration, :recognised_options, '() -> Array<Clamp::Option::Definition>'
RTR.type Clamp::Option::Definition, :default_conversion_block, '() -> Method or nil'
RTR.type Clamp::Option::Definition, :extract_value, '(String, Array<String>) -> String or %bool'
RTR.type Clamp::Option::Parsing, :parse_options, '() -> Array<Clamp::Option::Definition>'
RTR.type Clamp::Option::Parsing, :set_options_from_command_line, '() -> nil'
RTR.type Clamp::Option::Parsing, :verify_required_options_are_set, '() -> Array<Clamp::Option::Definition>'
RTR.type Clamp::Parameter::Declaration, :parameter, '(String, String) -> Clamp::Parameter::Definition'
RTR.type Clamp::Parameter::Declaration, :parameter, '(String, String, Hash<Symbol, String or Symbol or false>) -> Clamp::Parameter::Definition'
RTR.type Clamp::Parameter::Declaration, :superclass_inheritable_parameters, '() -> Array<Clamp::Parameter::Definition>'
RTR.type Clamp::Parameter::Parsing, :default_parameters_from_environment, '() -> Array<Clamp::Parameter::Definition>'
RTR.type Clamp::Subcommand::Declaration, :has_subcommands?, '() -> %bool'
RTR.type Clamp::Subcommand::Definition, :help, '() -> Array<String>'
RTR.type Clamp::Subcommand::Definition, :is_called?, '(String) -> %bool'
RTR.type Clamp::Subcommand::Execution, :find_subcommand_class, '(String) -> Class'
