// The built-in grok definitions, under the names and with the fields that Logstash's users know.
//
// Each is written from its format's description. Guards look at one character only, so that a DFA can run
// them.
#pragma once

#include <string_view>

namespace rxjit::detail {

constexpr std::string_view kGrokLibrary = R"grok(
# Numbers
INT [-+]?[0-9]+
NONNEGINT \b[0-9]+\b
POSINT \b[1-9][0-9]*\b
BASE10NUM (?<![-+.0-9])[-+]?(?:[0-9]*\.)?[0-9]+
NUMBER %{BASE10NUM}
HEXDIGIT [[:xdigit:]]
BASE16NUM (?<!%{HEXDIGIT})[-+]?(?:0[xX])?%{HEXDIGIT}+
BASE16FLOAT (?<![.[:xdigit:]])[-+]?(?:0[xX])?(?:%{HEXDIGIT}*\.)?%{HEXDIGIT}+\b

# Text
WORD \b\w+\b
SPACE \s*
NOTSPACE \S+
DATA .*?
GREEDYDATA .*
QUOTEDSTRING (?<!\\)(?:"(?:[^\\"]|\\.)*"|'(?:[^\\']|\\.)*'|`(?:[^\\`]|\\.)*`)
QS %{QUOTEDSTRING}
USERNAME [-.[:word:]]+
USER %{USERNAME}
UUID %{HEXDIGIT}{8}-%{HEXDIGIT}{4}-%{HEXDIGIT}{4}-%{HEXDIGIT}{4}-%{HEXDIGIT}{12}
LOGLEVEL \b(?i-u:trace|debug|info(?:rmation)?|notice|warn(?:ing)?|err(?:or)?|severe|crit(?:ical)?|alert|fatal|emerg(?:ency)?)\b

# Addresses, by RFC 3986 and RFC 1123
COMMONMAC %{HEXDIGIT}{2}(?::%{HEXDIGIT}{2}){5}
WINDOWSMAC %{HEXDIGIT}{2}(?:-%{HEXDIGIT}{2}){5}
CISCOMAC %{HEXDIGIT}{4}(?:\.%{HEXDIGIT}{4}){2}
MAC %{COMMONMAC}|%{WINDOWSMAC}|%{CISCOMAC}
IPV4OCTET 2[0-4][0-9]|25[0-5]|[01]?[0-9]?[0-9]
IPV4 (?<![0-9])%{IPV4OCTET}(?:\.%{IPV4OCTET}){3}(?![0-9])
IPV6GROUP %{HEXDIGIT}{1,4}
IPV6FULL (?:%{IPV6GROUP}:){6}(?:%{IPV4}|%{IPV6GROUP}:%{IPV6GROUP})
IPV6SHORT (?:%{IPV6GROUP}(?::%{IPV6GROUP}){0,6})?::(?:(?:%{IPV6GROUP}:){0,6}(?:%{IPV4}|%{IPV6GROUP}))?
IPV6 (?<![[:word:]])(?:%{IPV6FULL}|%{IPV6SHORT})(?:%[[:alnum:]]+)?(?![[:word:]])
IP %{IPV4}|%{IPV6}
HOSTLABEL [[:alnum:]](?:[-[:word:]]*[[:alnum:]])?
HOSTNAME \b%{HOSTLABEL}(?:\.%{HOSTLABEL})*\b
IPORHOST %{IPV6}|%{HOSTNAME}
HOSTPORT %{IPORHOST}:%{POSINT}
EMAILLOCALPART [-!#$%&'*+/=?^`{|}~[:word:]]+(?:\.[-!#$%&'*+/=?^`{|}~[:word:]]+)*
EMAILADDRESS %{EMAILLOCALPART}@%{HOSTNAME}

# Paths and URIs
UNIXPATH (?:/[-\w.,:+@%!$~]*)+
WINPATH (?:[A-Za-z]:|\\)(?:\\[^\\/:*?"<>|\r\n]*)+
PATH %{UNIXPATH}|%{WINPATH}
TTY /dev/(?:pts/|tty[A-Za-z]*)[0-9]+
URIPROTO [A-Za-z][-+.[:alnum:]]*
URIHOST (?:\[%{IPV6}\]|%{IPORHOST})(?::%{POSINT:port})?
URIPATH (?:/[-.~%!$&'()*+,;=:@{}[:word:]]*)+
URIQUERY [-.~%!$&'()*+,;=:@/?#|{}<>\[\][:word:]]*
URIPARAM \?%{URIQUERY}
URIPATHPARAM %{URIPATH}%{URIPARAM}?
URI %{URIPROTO}://(?:%{USER}(?::[^@/\s]*)?@)?%{URIHOST}?%{URIPATH}?%{URIPARAM}?

# Dates and times
MONTH \b(?:Jan(?:uary)?|Feb(?:ruary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?|Sep(?:tember)?|Oct(?:ober)?|Nov(?:ember)?|Dec(?:ember)?)\b
MONTHNUM 1[0-2]|0?[1-9]
MONTHNUM2 1[0-2]|0[1-9]
MONTHDAY 3[01]|[12][0-9]|0?[1-9]
DAY (?:Mon|Fri|Sun)(?:day)?|Tue(?:sday)?|Wed(?:nesday)?|Thu(?:rsday)?|Sat(?:urday)?
YEAR [0-9]{4}|[0-9]{2}
HOUR 2[0-3]|[01]?[0-9]
MINUTE [0-5][0-9]
SECOND (?:60|[0-5]?[0-9])(?:[.,:][0-9]+)?
TIME (?<![0-9])%{HOUR}:%{MINUTE}(?::%{SECOND})?(?![0-9])
TZ (?<![A-Za-z])(?:UTC|GMT|MSK|ChST|[CEMW]ES?T|[CEW]AT|HKT|PKT|WIB|WITA?|(?:A[CEKW]|NZ|SA|[ABCEHIJKMNPS])[DS]T)(?![A-Za-z])
ISO8601_TIMEZONE Z|[-+]%{HOUR}(?::?%{MINUTE})?
TIMESTAMP_ISO8601 %{YEAR}-%{MONTHNUM}-%{MONTHDAY}[ T]%{HOUR}:?%{MINUTE}(?::?%{SECOND})?%{ISO8601_TIMEZONE}?
DATE_US %{MONTHNUM}[-/]%{MONTHDAY}[-/]%{YEAR}
DATE_EU %{MONTHDAY}[-./]%{MONTHNUM}[-./]%{YEAR}
DATE %{DATE_US}|%{DATE_EU}
DATESTAMP %{DATE}[ -]%{TIME}
DATESTAMP_RFC2822 %{DAY}, %{MONTHDAY} %{MONTH} %{YEAR} %{TIME} %{ISO8601_TIMEZONE}
HTTPDATE %{MONTHDAY}/%{MONTH}/%{YEAR}:%{TIME} [-+][0-9]{4}
HTTPDERROR_DATE %{DAY} %{MONTH} +%{MONTHDAY} %{TIME} %{YEAR}
SYSLOGTIMESTAMP %{MONTH} +%{MONTHDAY} %{TIME}

# Java's stack traces, and Tomcat's logs as its OneLineFormatter and java.util.logging's SimpleFormatter write them
JAVACLASS (?:[$\w]+\.)+[$\w]+
JAVAMETHOD <(?:cl)?init>|[$\w]+
JAVAFILE [-$\w. ]+
JAVATHREAD [^\]]+
JAVALOGMESSAGE .*
JAVALEVEL \b(?:SEVERE|WARNING|INFO|CONFIG|FINE(?:R|ST)?)\b|%{LOGLEVEL}
JAVASTACKTRACEPART \s*at (?:[-\w.@]*/){0,2}%{JAVACLASS:class}\.%{JAVAMETHOD:method}\(%{JAVAFILE:file}(?::%{INT:line})?\)
CATALINA_DATESTAMP %{MONTH} %{MONTHDAY}, %{YEAR} %{TIME} [AP]M
CATALINA8_DATESTAMP %{MONTHDAY}-%{MONTH}-%{YEAR} %{TIME}
CATALINA7_LOG %{CATALINA_DATESTAMP:timestamp} %{JAVACLASS:class} %{JAVALOGMESSAGE:logmessage}
CATALINA8_LOG %{CATALINA8_DATESTAMP:timestamp} %{JAVALEVEL:level} \[%{JAVATHREAD:thread}\] %{JAVACLASS:class}\.%{JAVAMETHOD:method} %{JAVALOGMESSAGE:logmessage}
CATALINALOG %{CATALINA8_LOG}|%{CATALINA7_LOG}
TOMCATLOG %{CATALINALOG}

# Syslog files, by RFC 3164, with either kind of timestamp
PROG [[:graph:]--[\[\]]]+
SYSLOGPROG %{PROG:program}(?:\[%{POSINT:pid}\])?
SYSLOGHOST %{IPORHOST}
SYSLOGFACILITY <%{NONNEGINT:facility}\.%{NONNEGINT:priority}>
SYSLOGBASE %{SYSLOGTIMESTAMP:timestamp} (?:%{SYSLOGFACILITY} )?%{SYSLOGHOST:logsource} %{SYSLOGPROG}:
SYSLOGLINE (?:%{SYSLOGTIMESTAMP:timestamp}|%{TIMESTAMP_ISO8601:timestamp}) %{SYSLOGHOST:logsource} (?:%{SYSLOGPROG}: )?%{GREEDYDATA:message}

# Syslog messages, by RFC 5424, in which a hyphen stands for no value
SYSLOG5424PRINTASCII [!-~]+
SYSLOG5424PRI <%{NONNEGINT:syslog5424_pri}>
SYSLOG5424SD (?:\[[!-~--[=\]"]]+(?: [!-~--[=\]"]]+="(?:[^\\"]|\\.)*")*\])+
SYSLOG5424BASE %{SYSLOG5424PRI}%{NONNEGINT:syslog5424_ver} (?:-|%{TIMESTAMP_ISO8601:syslog5424_ts}) (?:-|%{SYSLOG5424PRINTASCII:syslog5424_host}) (?:-|%{SYSLOG5424PRINTASCII:syslog5424_app}) (?:-|%{SYSLOG5424PRINTASCII:syslog5424_proc}) (?:-|%{SYSLOG5424PRINTASCII:syslog5424_msgid}) (?:-|%{SYSLOG5424SD:syslog5424_sd})
SYSLOG5424LINE %{SYSLOG5424BASE}(?: +%{GREEDYDATA:syslog5424_msg})?

# Cron, which logs "(user) ACTION (detail)" to syslog
CRON_ACTION [A-Z]+(?: [A-Z]+)*
CRONLOG %{SYSLOGBASE} \(%{USER:user}\) %{CRON_ACTION:action} \(%{GREEDYDATA:message}\)

# Access logs, in the common and combined formats of Apache and nginx
HTTPDUSER \S+(?: [^\s\[]\S*)*?
HTTPREQUEST %{WORD:verb} %{NOTSPACE:request}(?: HTTP/%{NUMBER:httpversion})?|%{DATA:rawrequest}
COMMONAPACHELOG %{IPORHOST:clientip} %{NOTSPACE:ident} %{HTTPDUSER:auth} \[%{HTTPDATE:timestamp}\] "%{HTTPREQUEST}" (?:-|%{INT:response}) (?:-|%{INT:bytes})
COMBINEDAPACHELOG %{COMMONAPACHELOG} %{QS:referrer} %{QS:agent}
HTTPD_COMMONLOG %{COMMONAPACHELOG}
HTTPD_COMBINEDLOG %{COMBINEDAPACHELOG}
NGINXACCESS %{COMBINEDAPACHELOG}

# Apache's error log, before and from version 2.4
HTTPD20_ERRORLOG \[%{HTTPDERROR_DATE:timestamp}\] \[%{WORD:loglevel}\] (?:\[client %{IPORHOST:clientip}\] )?%{GREEDYDATA:message}
HTTPD24_ERRORLOG \[%{HTTPDERROR_DATE:timestamp}\] \[%{WORD:module}?:%{WORD:loglevel}\] \[pid %{POSINT:pid}(?::tid %{NONNEGINT:tid})?\] (?:\(%{INT:proxy_errorcode}\)%{DATA:proxy_message}: )?(?:\[(?:client|remote) %{HTTPD_CLIENT:clientip}:%{POSINT:clientport}\] )?(?:%{HTTPD_ERRORCODE:errorcode}: )?%{GREEDYDATA:message}
HTTPD_CLIENT [^\s\]]+
HTTPD_ERRORCODE AH[0-9]{5}
HTTPD_ERRORLOG %{HTTPD24_ERRORLOG}|%{HTTPD20_ERRORLOG}

# HAProxy, by "option tcplog" and "option httplog" in its configuration manual
HAPROXYDATE %{MONTHDAY}/%{MONTH}/%{YEAR}:%{TIME}
HAPROXYNAME [^\s/]+
HAPROXYHEADERS [^}]*
HAPROXYSYSLOG (?:%{SYSLOGTIMESTAMP:syslog_timestamp}|%{TIMESTAMP_ISO8601:syslog_timestamp}) %{SYSLOGHOST:syslog_server} %{SYSLOGPROG}:
HAPROXYSESSION %{NOTSPACE:client_ip}:%{INT:client_port} \[%{HAPROXYDATE:accept_date}\] %{NOTSPACE:frontend_name} %{HAPROXYNAME:backend_name}/%{NOTSPACE:server_name}
HAPROXYCOUNTS %{INT:actconn}/%{INT:feconn}/%{INT:beconn}/%{INT:srvconn}/%{INT:retries} %{INT:srv_queue}/%{INT:backend_queue}
HAPROXYREQUEST %{WORD:http_verb} %{HAPROXYPATH:http_request}(?: HTTP/%{NUMBER:http_version})?|<BADREQ>
HAPROXYPATH [^\s"]+
HAPROXYHTTPBASE %{HAPROXYSESSION} %{INT:time_request}/%{INT:time_queue}/%{INT:time_backend_connect}/%{INT:time_backend_response}/%{INT:time_duration} %{INT:http_status_code} %{INT:bytes_read} %{NOTSPACE:captured_request_cookie} %{NOTSPACE:captured_response_cookie} %{NOTSPACE:termination_state} %{HAPROXYCOUNTS} (?:\{%{HAPROXYHEADERS:captured_request_headers}\} (?:\{%{HAPROXYHEADERS:captured_response_headers}\} )?)?"%{HAPROXYREQUEST}"?
HAPROXYHTTP %{HAPROXYSYSLOG} %{HAPROXYHTTPBASE}
HAPROXYTCP %{HAPROXYSYSLOG} %{HAPROXYSESSION} %{INT:time_queue}/%{INT:time_backend_connect}/%{INT:time_duration} %{INT:bytes_read} %{NOTSPACE:termination_state} %{HAPROXYCOUNTS}

# PostgreSQL, with its own log_line_prefix, "%m [%p] ", or Debian's, which adds "%q%u@%d "
POSTGRESQL_LEVEL DEBUG[1-5]?|INFO|NOTICE|WARNING|ERROR|LOG|FATAL|PANIC|DETAIL|HINT|QUERY|CONTEXT|LOCATION|STATEMENT
POSTGRESQL %{TIMESTAMP_ISO8601:timestamp} %{NOTSPACE:timezone} \[%{POSINT:pid}(?:-[0-9]+)?\] (?:%{NOTSPACE:user}@%{NOTSPACE:database} )?%{POSTGRESQL_LEVEL:level}: +%{GREEDYDATA:message}

# Redis: "pid:role date level message", and before version 3, "[pid] date level message"
REDISTIMESTAMP %{MONTHDAY} %{MONTH}(?: %{YEAR})? %{TIME}
REDISROLE [XCSM]
REDISLEVEL [-.*#]
REDISLOG (?:%{POSINT:pid}:%{REDISROLE:role}|\[%{POSINT:pid}\]) %{REDISTIMESTAMP:timestamp} %{REDISLEVEL:level} %{GREEDYDATA:message}

# The access logs of Amazon's classic and application load balancers
ELB_TIMING %{NOTSPACE:clientip}:%{INT:clientport:int} (?:-|%{NOTSPACE:backendip}:%{INT:backendport:int}) %{NUMBER:request_processing_time:float} %{NUMBER:backend_processing_time:float} %{NUMBER:response_processing_time:float} (?:-|%{INT:response:int}) (?:-|%{INT:backend_response:int}) %{INT:received_bytes:int} %{INT:bytes:int}
ELB_REQUEST "(?:- - - ?|%{HTTPREQUEST}(?: -)?)"
ELB_CLIENT "%{DATA:userAgent}" (?:-|%{NOTSPACE:ssl_cipher}) (?:-|%{NOTSPACE:ssl_protocol})
ELB_ACCESS_LOG %{TIMESTAMP_ISO8601:timestamp} %{NOTSPACE:elb} %{ELB_TIMING} %{ELB_REQUEST}(?: %{ELB_CLIENT})?
ALB_ACCESS_LOG %{WORD:type} %{ELB_ACCESS_LOG} (?:-|%{NOTSPACE:target_group_arn}) "%{DATA:trace_id}"
)grok";

}  // namespace rxjit::detail
