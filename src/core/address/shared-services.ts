/**
 * Domains under which anyone can get a host of their own, with their own markup or sign-in page on it.
 * Those that the Public Suffix List already splits (github.io, herokuapp.com) need no entry.
 */
const SHARED_SERVICES = {
  support: `zendesk.com freshdesk.com freshservice.com freshworks.com myfreshworks.com helpscoutdocs.com
    kayako.com happyfox.com uservoice.com zohodesk.com zohodesk.eu topdesk.net service-now.com gorgias.com
    gorgias.help deskpro.com groovehq.com helpjuice.com helpshift.com custhelp.com zammad.com ladesk.com
    kustomerapp.com canny.io statuspage.io instatus.com pagerduty.com`,
  identity: `okta.com oktapreview.com okta-emea.com auth0.com onelogin.com b2clogin.com ciamlogin.com
    amazoncognito.com awsapps.com cloudflareaccess.com kinde.com frontegg.com fusionauth.io zitadel.cloud`,
  work: `atlassian.net jira.com slack.com sharepoint.com monday.com teamwork.com basecamphq.com highrisehq.com
    myjetbrains.com youtrack.cloud visualstudio.com fogbugz.com backlog.com aha.io kintone.com cybozu.com
    quickbase.com webex.com zoom.us app.box.com egnyte.com sharefile.com zulipchat.com discourse.group
    grafana.net splunkcloud.com jfrog.io snowflakecomputing.com looker.com retool.com`,
  business: `my.salesforce.com force.com my.site.com salesforce-sites.com dynamics.com powerappsportals.com
    app.netsuite.com odoo.com pipedrive.com bitrix24.com activehosted.com hs-sites.com hubspotpagebuilder.com
    bamboohr.com personio.de personio.com recruitee.com teamtailor.com workable.com harvestapp.com
    chargebee.com recurly.com coupahost.com qualtrics.com typeform.com wufoo.com formstack.com`,
  learning: `instructure.com blackboard.com moodlecloud.com talentlms.com docebosaas.com teachable.com
    thinkific.com mykajabi.com`,
  publishing: `wordpress.com tumblr.com weebly.com squarespace.com substack.com ghost.io medium.com
    livejournal.com neocities.org jimdofree.com jimdosite.com mystrikingly.com godaddysites.com tilda.ws
    mybigcommerce.com bigcartel.com gumroad.com itch.io gitbook.io sourceforge.net sites.google.com`,
  hosting: `amazonaws.com cloudapp.azure.com azure-api.net core.windows.net googleusercontent.com
    oraclecloud.com wpengine.com kinsta.cloud cloudwaysapps.com x10host.com glitch.me surge.sh loca.lt
    nip.io sslip.io quickconnect.to`,
};

let services: Set<string> | undefined;

/** Whether the host is a shared service's domain or lies under one. */
export function isOnSharedService(host: string): boolean {
  services ??= new Set(Object.values(SHARED_SERVICES).flatMap((names) => names.split(/\s+/)));
  const labels = host.split('.');
  return labels.some((_, start) => services?.has(labels.slice(start).join('.')));
}

/** Whether a customer of a shared service may control this host. The bare and www hosts are the operator's. */
export function isTenantHost(host: string): boolean {
  return isOnSharedService(host) && !/^(www\.)?[^.]+\.[^.]+$/.test(host);
}
