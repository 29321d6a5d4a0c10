using System.Net;

namespace Quadrat.Reports.Pages;

/// <summary>One offline file. Its policy forbids scripts and requests, whatever the body holds.</summary>
internal static class HtmlPage
{
    public static string Wrap(string title, string body) =>
        $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <title>{WebUtility.HtmlEncode(title)}</title>
            <link rel="icon" href="data:,">
            <style>
            {EmbeddedTemplates.Read("style.css")}</style>
            </head>
            <body>
            {body}</body>
            </html>

            """;
}
