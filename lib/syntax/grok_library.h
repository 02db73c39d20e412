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
URIHOST (?:\[%{IPV6}\]|%{HOSTNAME})(?::%{POSINT})?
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
TZ UTC|GMT|[A-Z]{1,3}[DS]?T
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

# Java
JAVACLASS (?:[$\w]+\.)+[$\w]+

# Syslog files, by RFC 3164, with either kind of timestamp
PROG [[:graph:]--[\[\]]]+
SYSLOGPROG %{PROG:program}(?:\[%{POSINT:pid}\])?
SYSLOGHOST %{IPORHOST}
SYSLOGFACILITY <%{NONNEGINT:facility}\.%{NONNEGINT:priority}>
SYSLOGBASE %{SYSLOGTIMESTAMP:timestamp} (?:%{SYSLOGFACILITY} )?%{SYSLOGHOST:logsource} %{SYSLOGPROG}:
SYSLOGLINE (?:%{SYSLOGTIMESTAMP:timestamp}|%{TIMESTAMP_ISO8601:timestamp}) %{SYSLOGHOST:logsource} (?:%{SYSLOGPROG}: )?%{GREEDYDATA:message}

# Access logs, in the common and combined formats of Apache and nginx
HTTPDUSER \S+
HTTPREQUEST %{WORD:verb} %{NOTSPACE:request}(?: HTTP/%{NUMBER:httpversion})?|%{DATA:rawrequest}
COMMONAPACHELOG %{IPORHOST:clientip} %{HTTPDUSER:ident} %{HTTPDUSER:auth} \[%{HTTPDATE:timestamp}\] "%{HTTPREQUEST}" %{INT:response} (?:-|%{INT:bytes})
COMBINEDAPACHELOG %{COMMONAPACHELOG} %{QS:referrer} %{QS:agent}
HTTPD_COMMONLOG %{COMMONAPACHELOG}
HTTPD_COMBINEDLOG %{COMBINEDAPACHELOG}
NGINXACCESS %{COMBINEDAPACHELOG}
)grok";

}  // namespace rxjit::detail
