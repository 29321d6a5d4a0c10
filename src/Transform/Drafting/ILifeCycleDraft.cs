namespace Quadrat.Transform.Drafting;

/// <summary>Drafts the fits and the projection for one way of classing individuals.</summary>
internal interface ILifeCycleDraft
{
    /// <summary>Adds the fits of what becomes of the living, which need no recruits.</summary>
    void AddSurvivalFits();

    /// <summary>Adds the fits of reproduction, and the projection.</summary>
    void AddProjection();
}
